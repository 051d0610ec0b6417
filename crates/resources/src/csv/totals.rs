//! Rows that add up the others. A word alone proves nothing, since a client may be called Total.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::layout::Layout;
use super::rows::Row;

const WORDS: &str = "total totals subtotal subtotals sum sums overall summe summen gesamt gesamtsumme gesamtbetrag \
    zwischensumme endsumme insgesamt ergebnis gesamtergebnis teilergebnis totaux somme cumul totales suma soma \
    totais totale totali somma subtotale totaal subtotaal eindtotaal som summa totalt ialt yhteensä razem ogółem \
    łącznie celkem součet spolu összesen toplam jumlah итого итог всего сумма разом всього σύνολο σ 合计 总计 小计 \
    合計 総計 小計 總計 합계 총계 المجموع الإجمالي";

/// One row's cells, as far as they matter here.
struct Line {
    number: usize,
    /// By column. A key is no amount.
    amounts: Vec<(usize, f64)>,
    is_labelled: bool,
    /// How many other cells are filled.
    texts: usize,
}

/// Each column's sum over some rows, and how many of them had a number there.
struct Sums {
    columns: Vec<(f64, f64)>,
    rows: usize,
}

pub(super) struct Totals {
    all: Sums,
    /// Since the last subtotal.
    section: Sums,
    first: Option<Line>,
    /// The latest row, if it adds up the others though no word says so.
    unlabelled: Option<usize>,
    /// The fewest texts that a record has had.
    fewest_texts: usize,
    lines: HashSet<usize>,
}

fn is_label(text: &str) -> bool {
    static KNOWN: LazyLock<HashSet<&str>> = LazyLock::new(|| WORDS.split(' ').collect());
    let words = || text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_known = |word: &str| KNOWN.contains(word.to_lowercase().as_str());
    words().next().into_iter().chain(words().next_back()).any(is_known)
}

impl Sums {
    fn new(width: usize) -> Self {
        Self { columns: vec![(0.0, 0.0); width], rows: 0 }
    }

    fn add(&mut self, line: &Line, times: f64) {
        for (place, amount) in &line.amounts {
            let (sum, count) = &mut self.columns[*place];
            (*sum, *count) = (*sum + amount * times, *count + times);
        }
    }

    /// How many of the row's amounts are sums, and how many are not even a mean or a count.
    fn explain(&self, line: &Line) -> (usize, usize) {
        let (mut sums, mut others) = (0, 0);
        for (place, amount) in line.amounts.iter().filter(|(_, amount)| *amount != 0.0) {
            let (sum, count) = self.columns[*place];
            // Each amount may have been rounded to cents for show.
            let slack = (0.005 * (count + 1.0)).min(amount.abs() / 500.0) + amount.abs() * 1e-12;
            let is = |other: f64| (amount - other).abs() <= slack;
            sums += usize::from(is(sum));
            others += usize::from(!is(sum) && !is(sum / count) && !is(count));
        }
        (sums, others)
    }

    fn are_in(&self, line: &Line) -> bool {
        let (sums, others) = self.explain(line);
        match line.texts {
            0 => sums > others,
            _ => self.rows > 1 && sums > 1 && others == 0,
        }
    }
}

impl Totals {
    pub fn new(width: usize) -> Self {
        let (all, section) = (Sums::new(width), Sums::new(width));
        Self { all, section, first: None, unlabelled: None, fewest_texts: usize::MAX, lines: HashSet::new() }
    }

    /// Takes the next row. `amount` reads the cell at a place as a number.
    pub fn see(&mut self, layout: &Layout<'_>, row: &Row, amount: impl Fn(usize) -> Option<f64>) {
        let mut line = Line { number: row.line, amounts: Vec::new(), is_labelled: false, texts: 0 };
        // It has a key, or a name in quotes.
        let mut is_record = false;
        for (place, (field, cell)) in layout.columns.iter().zip(&row.cells).enumerate() {
            let is_key = field.is_some_and(|field| field.is_key);
            match amount(place).filter(|_| !is_key) {
                Some(amount) => line.amounts.push((place, amount)),
                None if cell.text.trim().chars().all(|c| "-–—".contains(c)) => {}
                // Some programs quote whatever has a space.
                None if layout.is_literal(cell) && !cell.text.contains(' ') => {
                    (line.texts, is_record) = (line.texts + 1, true)
                }
                None if line.texts == 0 && !line.is_labelled && is_label(&cell.text) => {
                    line.is_labelled = true
                }
                None => (line.texts, is_record) = (line.texts + 1, is_record || is_key),
            }
        }
        if line.is_labelled && !is_record && (self.all.are_in(&line) || self.section.are_in(&line)) {
            self.lines.insert(line.number);
            (self.section, self.unlabelled) = (Sums::new(layout.columns.len()), None);
            return;
        }
        // With no word that is known, it must also leave empty what every record fills.
        let is_bare = !is_record && line.texts <= 1 && line.texts < self.fewest_texts && self.all.rows > 1;
        let adds_up = || matches!(self.all.explain(&line), (sums, 0) if sums > line.texts);
        self.unlabelled = (is_bare && adds_up()).then_some(line.number);
        self.fewest_texts = self.fewest_texts.min(line.texts + usize::from(line.is_labelled));
        for sums in [&mut self.all, &mut self.section] {
            sums.add(&line, 1.0);
            sums.rows += 1;
        }
        self.first.get_or_insert(line);
    }

    /// The lines of the rows that are totals.
    pub fn lines(mut self) -> HashSet<usize> {
        // Some sheets have their totals on top.
        if let Some(first) =
            self.first.filter(|first| first.is_labelled && first.texts == 0 && self.all.rows > 2)
        {
            self.all.add(&first, -1.0);
            self.lines.extend(self.all.are_in(&first).then_some(first.number));
        }
        self.lines.extend(self.unlabelled);
        self.lines
    }
}
