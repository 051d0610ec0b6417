//! The shop's own routes, beside the panel's.

use actix_web::middleware::DefaultHeaders;
use actix_web::web::{self, Data, Json, Path, ServiceConfig};
use actix_web::{Result, get};
use diesel::dsl::sum;
use diesel::prelude::*;
use serde::Serialize;
use wardroom::{Can, RowFilter, Scoped, Wardroom};

use crate::Database;
use crate::database::{orders, stores};

wardroom::permission!(ListOrders = "orders:list");
wardroom::permission!(ViewTakings = "takings:view");

/// Adds the shop and its panel to an app, behind one middleware.
pub fn configure(config: &mut ServiceConfig, database: &Database, panel: &Wardroom) {
    config.app_data(Data::new(database.clone())).service(
        web::scope("")
            .wrap(DefaultHeaders::new().add(("x-served-by", "shop")))
            .service((store_names, order_list, store_takings, takings))
            .configure(|config| crate::access::configure(config, panel))
            .service(crate::credit_notes::largest)
            .service(panel.mount("/admin")),
    );
}

#[derive(Queryable, Serialize)]
struct Order {
    id: i32,
    item: String,
    status: String,
}

/// Open to anybody.
#[get("/")]
async fn store_names(database: Data<Database>) -> Result<Json<Vec<String>>> {
    database.run(|conn| stores::table.select(stores::name).order(stores::name).load(conn)).await.map(Json)
}

/// Each member gets the orders of their own stores.
#[get("/staff/orders")]
async fn order_list(scope: Scoped<ListOrders>, database: Data<Database>) -> Result<Json<Vec<Order>>> {
    let query = within(scope.filter()).select((orders::id, orders::item, orders::status)).order(orders::id);
    database.run(|conn| query.load(conn)).await.map(Json)
}

/// For those who may list this store's orders.
#[get("/staff/stores/{store}/takings")]
async fn store_takings(
    scope: Scoped<ListOrders>,
    store: Path<i32>,
    database: Data<Database>,
) -> Result<Json<i64>> {
    scope.at(*store).await?;
    paid(within(scope.filter()).filter(orders::store_id.eq(*store)), &database).await
}

/// For those who hold the permission across the whole team.
#[get("/staff/takings")]
async fn takings(caller: Can<ViewTakings>, database: Data<Database>) -> Result<Json<i64>> {
    paid(within(caller.filter()), &database).await
}

type Orders = orders::BoxedQuery<'static, wardroom::Backend>;

fn within(filter: &RowFilter) -> Orders {
    let ours = orders::table.filter(orders::merchant.eq_any(filter.team::<String>())).into_boxed();
    match filter.projects::<i32>() {
        Some(stores) => ours.filter(orders::store_id.eq_any(stores)),
        None => ours,
    }
}

async fn paid(orders: Orders, database: &Database) -> Result<Json<i64>> {
    let query = orders.filter(orders::status.eq("paid")).select(sum(orders::cents));
    Ok(Json(database.run(|conn| query.get_result::<Option<i64>>(conn)).await?.unwrap_or(0)))
}
