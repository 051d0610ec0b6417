//! Credit notes, made and read through the record engine. Scope, validation and audit come with it.

use actix_web::get;
use actix_web::web::Json;
use serde_json::json;
use wardroom::ui::{Card, Html};
use wardroom::{
    Action, Answer, Change, Input, Items, Kind, Migration, Operation, Page, Plugin, Query, Record, Registrar,
    Result, Scoped, Table, Visit,
};

wardroom::permission!(ListOrders = "orders:list");

const MIGRATIONS: &[Migration] = &[Migration::portable(
    "CREATE TABLE wardroom_credit_notes (
        team_id TEXT NOT NULL REFERENCES wardroom_teams (id) ON DELETE CASCADE,
        id TEXT NOT NULL,
        store TEXT NOT NULL,
        order_number BIGINT NOT NULL,
        cents BIGINT NOT NULL,
        PRIMARY KEY (team_id, id),
        UNIQUE (team_id, order_number)
    )",
)];

/// Lets staff credit a part of an order, once.
pub struct CreditNotes;

impl Plugin for CreditNotes {
    fn register(&self, panel: &mut Registrar) -> Result<()> {
        panel.migrations("credit_notes", MIGRATIONS)?;
        let notes = Table::new("wardroom_credit_notes").team_column("team_id").project_column("store");
        panel.table(notes.id_prefix("credit").before_write(check))?;
        panel.action(Action::new("orders:credit").input(Input::new("cents", Kind::Integer)).run(credit))?;
        panel.default_roles("orders:credit", &["editor"])?;
        panel.action(Action::new("credit_notes:print").permission("credit_notes:view").run(print))?;
        panel.page(Page::new("/credits", "credit_notes:list", "Credits", summary).scoped())
    }
}

/// It runs however the note is written: by the action, a form, the API or an import.
fn check(note: &mut Change<'_>) -> Result<()> {
    if note.operation() == Operation::Delete {
        return Ok(());
    }
    let order = note.find("orders", note.get("order_number")?.clone())?;
    let paid: i64 = order.get("cents")?;
    match note.get("cents")?.as_i64() {
        Some(cents) if (1..=paid).contains(&cents) => note.set("store", order.project()),
        _ => Err(note.invalid("cents", format!("Credit from 1 to {paid} cents."))),
    }
}

fn credit(order: &mut Change<'_>) -> Result<()> {
    let fields =
        json!({ "order_number": order.id(), "store": order.project(), "cents": order.input("cents")? });
    let note = order.create("credit_notes", fields)?;
    order.answer(
        Answer::redirect(format!("/data/credit_notes/{}", note.id())).with_message("The order is credited."),
    )
}

fn print(note: &mut Change<'_>) -> Result<()> {
    let text = format!("Order {}: {} cents credited\n", note.get("order_number")?, note.get("cents")?);
    note.answer(Answer::download("credit-note.txt", "text/plain", text))
}

fn summary(visit: &Visit<'_>) -> Result<Html> {
    let notes = visit.records("credit_notes")?;
    let (all, large) = (notes.count(Query::new())?, notes.count(Query::new().gte("cents", 1000))?);
    Ok(Card::new(format!("Credit notes: {all}. Of 1,000 cents or more: {large}.")).into())
}

/// The shop's own route: the ten largest notes of the member's stores.
#[get("/staff/credit-notes")]
pub async fn largest(scope: Scoped<ListOrders>) -> Result<Json<Items<Record>>> {
    let query = Query::new().sort("-cents").limit(10);
    scope.with_records("credit_notes", |notes| notes.list(query)).await.map(Json)
}
