//! The shop's own routes for staff, tills and plans. Wardroom keeps the rules, the mail and the audit log.

use actix_web::web::{Data, Json, Path, ServiceConfig};
use actix_web::{HttpResponse, delete, post, put};
use serde::Deserialize;
use wardroom::manage::{InvitationId, Invite, ManageTeam, NewKey};
use wardroom::{Can, EmailAddress, Error, Result, UserId, Wardroom};

wardroom::permission!(Hire = "users:create");
wardroom::permission!(Dismiss = "users:delete");
wardroom::permission!(MakeKeys = "keys:create");
wardroom::permission!(ManageBilling = "billing:manage");

pub fn configure(config: &mut ServiceConfig, panel: &Wardroom) {
    config.app_data(Data::new(panel.clone())).service((hire, dismiss, connect_till, set_plan));
}

#[derive(Deserialize)]
struct Clerk {
    email: String,
}

/// Invites a clerk to one store.
#[post("/staff/stores/{store}/clerks")]
async fn hire(caller: Can<Hire>, store: Path<i32>, clerk: Json<Clerk>) -> Result<Json<InvitationId>> {
    let invite = Invite::to(EmailAddress::parse(&clerk.email)?).role("editor").projects([*store]);
    Ok(Json(caller.run(|caller| caller.invite(invite)).await?.id))
}

#[delete("/staff/clerks/{clerk}")]
async fn dismiss(caller: Can<Dismiss>, clerk: Path<UserId>) -> Result<HttpResponse> {
    caller.run(move |caller| caller.remove_member(&clerk)).await?;
    Ok(HttpResponse::NoContent().finish())
}

/// Gives the key with which a till reads its own store's orders.
#[post("/staff/stores/{store}/tills")]
async fn connect_till(caller: Can<MakeKeys>, store: Path<i32>) -> Result<String> {
    let key = NewKey::named(format!("Till in store {store}")).permissions(["orders:list"]).projects([*store]);
    Ok(caller.run(|caller| caller.create_key(key)).await?.secret.reveal().to_owned())
}

#[derive(Deserialize)]
struct Deal {
    plan: String,
}

/// Puts any merchant on a plan. The operator is asked for no permission, so this route is the only guard: it admits
/// the first team, which is the shop's own.
#[put("/merchants/{merchant}/plan")]
async fn set_plan(
    caller: Can<ManageBilling>,
    panel: Data<Wardroom>,
    merchant: Path<String>,
    deal: Json<Deal>,
) -> Result<HttpResponse> {
    if !caller.team().founding {
        return Err(Error::forbidden("Only the shop's own team sets plans.".into()));
    }
    panel.run(move |panel| panel.team_by_external_id(&merchant)?.set_plan(&deal.plan)).await?;
    Ok(HttpResponse::NoContent().finish())
}
