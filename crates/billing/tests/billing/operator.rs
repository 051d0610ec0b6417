//! What the host's own code may do to a team that pays.

use wardroom::manage::ManageTeam;
use wardroom_testkit::{json, until};

use crate::support::{HOUR, Shop, assert_standing, changing_nothing};

#[test]
fn a_team_is_not_put_below_the_plan_that_it_pays_for() {
    let shop = Shop::open();
    let id = shop.subscribe();
    let team = shop.panel.wardroom().team(&shop.owner.team.as_str().into()).unwrap();
    changing_nothing(&shop.panel, || {
        assert_eq!(team.set_plan("starter").unwrap_err().code(), "below_paid_plan")
    });
    team.set_plan("enterprise").unwrap();
    assert_standing(&shop.owner, "enterprise", "active");
    team.set_plan("professional").unwrap();
    shop.change(&id, json!({ "status": "canceled" }));
    team.set_plan("enterprise").unwrap();
    team.set_plan("starter").unwrap();
    assert_standing(&shop.owner, "starter", "canceled");
}

#[test]
fn deleting_a_team_ends_its_subscription() {
    let shop = Shop::open();
    let id = shop.subscribe();
    let team = shop.panel.wardroom().team(&shop.owner.team.as_str().into()).unwrap();
    team.delete_team(&team.team().name).unwrap();
    shop.panel.advance(HOUR);
    until("the subscription to end", || (shop.stripe.get(&id)["status"] == "canceled").then_some(()));
}
