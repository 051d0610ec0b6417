//! Serves the shop on port 8080, with its panel at `/admin`.

use actix_web::{App, HttpServer};
use shop::{BackOffice, CreditNotes, Database};
use wardroom::{Settings, Wardroom};

#[actix_web::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let url = std::env::var("DATABASE_URL").unwrap_or_else(|_| "sqlite://shop.db".to_owned());
    // First, because the panel reads the tables' shapes as it is built.
    let database = Database::open(&url)?;
    let settings = Settings::from_toml(&format!("database_url = {url:?}"))?;
    let panel = Wardroom::builder(settings).plugin(BackOffice).plugin(CreditNotes).build()?;
    let app = move || App::new().configure(|config| shop::configure(config, &database, &panel));
    Ok(HttpServer::new(app).bind("127.0.0.1:8080")?.run().await?)
}
