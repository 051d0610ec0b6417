//! Importing a file: upload, preview, confirm. The preview carries the file along, so the server keeps nothing.

use actix_web::http::StatusCode;
use actix_web::web::Bytes;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use wardroom_resources::{ImportOptions, Imported, Previewed, Records};
use wardroom_store::{Error, ErrorKind, Result, Text};
use wardroom_teams::Caller;
use wardroom_templates::{
    Badge, Card, Choice, Control, Disclosure, Field, Form, Group, Html, Notice, Span, Submit, Table, Tone,
    html,
};

use super::{cells, header, way_back};
use crate::http::{Params, Request, Response, Takes};
use crate::records::{body, open};

const FILE: &str = "file";
const KEPT: &str = "kept";
const CONFIRM: &str = "import";
const CHOSEN_OPTIONS: [(&str, &[&str]); 4] = [
    ("delimiter", &["", "comma", "semicolon", "tab", "pipe"]),
    ("date_order", &["", "dmy", "mdy"]),
    ("decimal", &["", "point", "comma"]),
    ("unknown_columns", &["refuse", "skip"]),
];

fn importable(request: &Request, caller: &Caller) -> Result<Records> {
    let records = open(request, caller)?;
    records.require_import().map(|()| records)
}

pub fn form(request: &Request, caller: &Caller) -> Result<Response> {
    let records = importable(request, caller)?;
    Ok(page(request, &records, upload(request, &records, &Params::default(), &[])))
}

pub fn take(request: &Request, caller: &Caller) -> Result<Response> {
    let records = importable(request, caller)?;
    let mut parts = body::parts(request)?;
    let (new, kept) = (parts.remove(FILE).filter(|file| !file.is_empty()), parts.remove(KEPT));
    let file = new.or_else(|| STANDARD.decode(kept?).ok().map(Bytes::from)).unwrap_or_default();
    if file.len() > request.limits().upload_megabytes << 20 {
        return Err(Takes::Upload.too_large(request.limits()));
    }
    let sent: Params = parts
        .into_iter()
        .map(|(name, value)| (name, String::from_utf8_lossy(&value).trim().to_owned()))
        .collect();
    let is_confirmed = sent.get("intent") == Some(CONFIRM);
    let imported = ImportOptions::parse(sent.iter()).and_then(|mut options| {
        options.dry_run = !is_confirmed;
        if file.is_empty() {
            Err(Error::new(ErrorKind::Invalid, "no_file"))
        } else {
            records.import(file.clone(), options)
        }
    });
    match imported {
        Ok(done) if is_confirmed => request.done(&way_back(&records, None), counts("import-done", &done)),
        Ok(tried) => Ok(page(request, &records, preview(request, &records, &sent, &file, &tried))),
        Err(error) if error.kind() == ErrorKind::Invalid => {
            let content = html![problems(request, &error), upload(request, &records, &sent, &file)];
            Ok(page(request, &records, content).status(StatusCode::UNPROCESSABLE_ENTITY))
        }
        Err(error) => Err(error),
    }
}

fn page(request: &Request, records: &Records, content: impl Into<Html>) -> Response {
    request.page(header(request, records, None, request.t("import-title")), content)
}

fn counts(message: &'static str, imported: &Imported) -> Text {
    Text::id(message)
        .count("created", imported.created)
        .count("updated", imported.updated)
        .count("unchanged", imported.unchanged)
}

fn form_with(request: &Request, records: &Records, fields: Html, file: &[u8], submit: Submit) -> Form {
    Form {
        action: request.team_url(&request.path),
        is_upload: true,
        fields: fields.and((!file.is_empty()).then(|| Field::hidden(KEPT, STANDARD.encode(file)))),
        buttons: html![
            submit,
            request.link(&way_back(records, None), request.t("cancel")).button(Tone::Plain)
        ],
        ..Form::default()
    }
}

fn upload(request: &Request, records: &Records, sent: &Params, file: &[u8]) -> Card {
    let option = |(name, values): (&str, &[&str])| {
        let label = |value: &str| {
            request.t(&if value.is_empty() {
                "import-detect".to_owned()
            } else {
                format!("import-{name}-{value}")
            })
        };
        let choices =
            values.iter().map(|value| Choice::new(value, label(value)).chosen(sent.text(name) == *value));
        Field::new(name, request.t(&format!("import-{name}")), Control::Select(choices.collect()))
    };
    let encoding = Field::input("text", "encoding", request.t("import-encoding"))
        .value(sent.text("encoding"))
        .attribute("placeholder", request.t("import-detect"));
    let options = Group::grid(html![CHOSEN_OPTIONS.into_iter().map(option).collect::<Html>(), encoding]);
    let picker =
        Field::input("file", FILE, request.t("import-file")).attribute("accept", ".csv,.tsv,.txt,text/csv");
    let names: Vec<_> =
        records.fields().filter(|field| !field.read_only || field.is_key).map(|field| field.name()).collect();
    let fields = match file.is_empty() {
        true => html![
            picker.required(),
            Disclosure { summary: request.t("import-options").into(), content: options.into() }
        ],
        false => html![picker.hint(request.t("import-file-kept")), options],
    };
    let columns = Span::muted(request.say(&Text::id("import-columns").arg("columns", names.join(", "))));
    let submit = Submit { label: request.t("import-preview"), tone: Tone::Primary, intent: None };
    Card::new(html![
        Span::paragraph(request.t("import-intro")),
        columns,
        form_with(request, records, fields, file, submit)
    ])
}

fn problems(request: &Request, error: &Error) -> Html {
    let mut table =
        Table::new(request.t("import-problem"), [request.t("import-where"), request.t("import-problem")]);
    error.fields().iter().for_each(|(place, problem)| table.row([place.into(), request.say(problem).into()]));
    html![Notice::new(Tone::Danger, request.say(error.message())), (!table.is_empty()).then_some(table)]
}

fn preview(request: &Request, records: &Records, sent: &Params, file: &[u8], tried: &Imported) -> Html {
    let fields: Vec<_> = tried.columns.iter().filter_map(|name| records.field(name)).collect();
    let headings = [request.t("import-line"), request.t("import-outcome")]
        .into_iter()
        .chain(fields.iter().map(|field| field.label.clone()));
    let mut table = Table::new(request.t("import-first-rows"), headings);
    for Previewed { line, before, after, .. } in &tried.preview {
        let old = |field| {
            before
                .as_ref()
                .filter(|before| before.value(field) != after.value(field))
                .map(|before| before.text(field))
        };
        let (outcome, tone) = match before {
            None => ("import-creates", Tone::Good),
            Some(_) if fields.iter().any(|field| old(field).is_some()) => ("import-updates", Tone::Warning),
            Some(_) => ("import-unchanged", Tone::Plain),
        };
        let cells = fields.iter().map(|field| {
            let new = cells::shortened(&after.text(field)).into_owned();
            match old(field) {
                Some(old) => html![
                    (!old.is_empty()).then(|| Span::removed(&*cells::shortened(&old))),
                    " ",
                    (!new.is_empty()).then(|| Span::added(new))
                ],
                None => new.into(),
            }
        });
        table.row(
            [line.to_string().into(), Badge::new(request.t(outcome), tone).into()].into_iter().chain(cells),
        );
    }
    let options: Html = sent
        .iter()
        .filter(|(name, _)| *name != "intent")
        .map(|(name, value)| Field::hidden(name, value))
        .collect();
    let submit = Submit { label: request.t("import-confirm"), tone: Tone::Primary, intent: Some(CONFIRM) };
    html![
        Notice::new(
            Tone::Primary,
            request.say(&counts("import-summary", tried).arg("encoding", tried.encoding))
        ),
        (!table.is_empty()).then(|| Card::new(table).title(request.t("import-first-rows"))),
        tried.is_by_reading.then(|| Span::paragraph(request.t("import-untried"))),
        form_with(request, records, options, file, submit),
    ]
}
