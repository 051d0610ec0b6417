//! Sending, resending and revoking.

use std::time::Duration;

use wardroom_accounts::links::{self, Link, Purpose};
use wardroom_mail::{EmailAddress, Letter};
use wardroom_rbac::{Grant, InvitationId, can};
use wardroom_store::{Connection, Error, Result, Text, Tx, new_id};
use wardroom_teams::guards::{self, Fields, Terms};
use wardroom_teams::{Caller, members, meters, operator, projects, roles};

use crate::{Invitation, pasted};

pub(crate) const LIFETIME_DAYS: u64 = 7;

/// What an invitation's errors call its terms.
pub const FIELDS: Fields = Fields { role: "role", projects: "projects", expires_at: "access_expires_at" };

/// An invitation on its way.
#[derive(Debug)]
pub struct Sent {
    /// The invitation.
    pub invitation: Invitation,
    /// With no mail server, the link's path, for the inviter to pass on.
    pub path: Option<String>,
}

/// Everything that makes an invitation valid. It is asked again at a resend and at acceptance.
pub(crate) fn check(
    conn: &mut Connection,
    inviter: &Caller,
    email: &EmailAddress,
    terms: &Terms,
) -> Result<Grant> {
    inviter.require(can::USERS_CREATE)?;
    let grant = terms.grant(conn, inviter, FIELDS)?;
    guards::check_gift(inviter, &grant, None)?;
    guards::check_not_sole_top(inviter, &grant.role)?;
    if members::is_member(conn, &inviter.team().id, email)? {
        return Err(Error::conflict("already_member").field("email", Text::id("error-already_member")));
    }
    Ok(grant)
}

impl Invitation {
    /// Its terms, without the projects that have been deleted since.
    pub(crate) fn terms(&self, conn: &mut Connection, caller: &Caller) -> Result<Terms> {
        let scope = projects::existing(conn, caller, &self.grant.scope)?;
        let projects = scope.projects().map(|projects| projects.iter().cloned().collect());
        Ok(Terms { role: self.grant.role.clone(), projects, expires_at: self.grant.expires_at })
    }
}

/// Invites an address.
pub fn send(caller: &Caller, email: &str, terms: Terms) -> Result<Sent> {
    caller.require(can::USERS_CREATE)?;
    let email = EmailAddress::parse(email)?;
    caller.write(move |tx, caller| invite(tx, caller, email, &terms))
}

/// Invites each address in pasted text, or if one cannot be, none. The error then names it.
pub fn send_all(caller: &Caller, pasted: &str, terms: Terms) -> Result<Vec<Sent>> {
    caller.require(can::USERS_CREATE)?;
    let all = pasted::addresses(pasted)?;
    caller.write(move |tx, caller| {
        let one = |email: EmailAddress| {
            invite(tx, caller, email.clone(), &terms).map_err(|error| match error.code() {
                code @ ("already_member" | "already_invited") => Error::conflict(code)
                    .field("email", Text::id(format!("field-{code}")).arg("email", email)),
                _ => error,
            })
        };
        all.into_iter().map(one).collect()
    })
}

pub(crate) fn invite(tx: &mut Tx<'_>, caller: &Caller, email: EmailAddress, terms: &Terms) -> Result<Sent> {
    let (team, grant) = (&caller.team().id, check(tx.conn(), caller, &email, terms)?);
    match Invitation::to(tx.conn(), team, &email)? {
        Some(earlier) if earlier.has_expired(caller.now()) => earlier.delete(tx, team)?,
        Some(_) => {
            return Err(Error::conflict("already_invited").field("email", Text::id("error-already_invited")));
        }
        None => {}
    }
    caller.check_room(tx, meters::SEATS)?;
    dispatch(tx, caller, new_id(InvitationId::PREFIX)?.into(), email, grant, "sent")
}

/// Sends a new link, on the caller's authority, and ends the earlier one.
pub fn resend(caller: &Caller, id: InvitationId) -> Result<Sent> {
    caller.write(move |tx, caller| {
        caller.require(can::USERS_CREATE)?;
        let earlier = Invitation::find(tx.conn(), &caller.team().id, &id)?;
        let terms = earlier.terms(tx.conn(), caller)?;
        let grant = check(tx.conn(), caller, &earlier.email, &terms)?;
        if earlier.has_expired(caller.now()) {
            caller.check_room(tx, meters::SEATS)?;
        }
        earlier.delete(tx, &caller.team().id)?;
        dispatch(tx, caller, id, earlier.email, grant, "resent")
    })
}

/// Withdraws an invitation that the caller could have sent.
pub fn revoke(caller: &Caller, id: InvitationId) -> Result<()> {
    caller.write(move |tx, caller| revoke_within(tx, caller, &id))
}

pub(crate) fn revoke_within(tx: &mut Tx<'_>, caller: &Caller, id: &InvitationId) -> Result<()> {
    caller.require_regardless_of_plan(can::USERS_CREATE)?;
    let team = &caller.team().id;
    let invitation = Invitation::find(tx.conn(), team, id)?;
    let scope = projects::existing(tx.conn(), caller, &invitation.grant.scope)?;
    guards::check_gift(caller, &Grant { scope, ..invitation.grant.clone() }, None)?;
    invitation.delete(tx, team)?;
    caller.record(tx, invitation.entry("revoked").before(invitation.snapshot()))
}

fn dispatch(
    tx: &mut Tx<'_>,
    caller: &Caller,
    id: InvitationId,
    email: EmailAddress,
    grant: Grant,
    verb: &str,
) -> Result<Sent> {
    let (team, mailed) = (caller.team(), caller.teams().accounts().mail_reaches_people());
    let expires_at = caller.now() + Duration::from_hours(LIFETIME_DAYS * 24);
    let link = Link { subject: id.to_string(), team: Some(team.id.clone()), mailed, expires_at };
    let key = caller.key().map(|used| used.key.id.clone());
    let invitation = Invitation { id, email, grant, invited_by: caller.user().id.clone(), expires_at, key };
    invitation.insert(tx, &team.id)?;
    let token = links::issue(tx, Purpose::Invitation, &link)?;
    let text = |id| {
        Text::id(id)
            .arg("team", &team.name)
            .arg("name", &caller.user().name)
            .arg("email", &caller.user().email)
    };
    let body = if operator::is(caller) { "mail-invitation-body-operator" } else { "mail-invitation-body" };
    let letter = Letter::new(&invitation.email, text("mail-invitation-subject"), text(body))
        .paragraph(roles::describe(caller.roles(), &invitation.grant));
    link.offer(letter, Text::id("mail-invitation-button"), Purpose::Invitation, &token)
        .footnote(Text::id("mail-invitation-footnote").count("days", LIFETIME_DAYS))
        .post(tx, Some(&team.id))?;
    caller.record(tx, invitation.entry(verb).after(invitation.snapshot()))?;
    Ok(Sent { invitation, path: (!mailed).then(|| Purpose::Invitation.path(&token)) })
}
