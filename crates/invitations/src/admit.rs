//! Bringing somebody in on a directory's or a host's word, under an invitation's guards. Whatever changes something runs in
//! a transaction that holds the team's lock.

use std::collections::HashMap;
use std::time::Duration;

use diesel::prelude::*;
use wardroom_accounts::links::{self, Link, Purpose};
use wardroom_accounts::{Newcomer, User, input, users as accounts};
use wardroom_mail::{EmailAddress, Letter};
use wardroom_rbac::{Grant, UserId, can};
use wardroom_store::schema::invitations;
use wardroom_store::{Connection, Result, Text, Tx};
use wardroom_teams::guards::Terms;
use wardroom_teams::members::roster::{self, Former};
use wardroom_teams::{Caller, keyed, members, meters, operator};

use crate::{Invitation, Sent, send};

const BY_DIRECTORY: &str = "mail-added-body";
const BY_HOST: &str = "mail-added-body-plain";

/// What came of adding an address.
#[derive(Debug)]
pub enum Admission {
    /// They are a member.
    Member(members::Member),
    /// The address's holder has to agree first.
    Invited(Sent),
}

fn lowest(caller: &Caller) -> Terms {
    Terms { role: caller.teams().preset().lowest_role().clone(), projects: None, expires_at: None }
}

/// Makes an address that has no account a member at once, in the lowest role and with no password, and mails it
/// a link to set one. Any other address is invited to that role, which gives `None`: its holder decides whether
/// the team learns who they are. It takes `users:create`, and being able to give the role.
pub fn admit(tx: &mut Tx<'_>, caller: &Caller, email: &EmailAddress, name: &str) -> Result<Option<UserId>> {
    let grant = send::check(tx.conn(), caller, email, &lowest(caller))?;
    if !invited(tx.conn(), caller, std::slice::from_ref(email))?.is_empty() {
        return Ok(None);
    }
    let Some(user) = account_to_add(tx, caller, email, name)? else {
        drop_invitation(tx, caller, email)?;
        return send::invite(tx, caller, email.clone(), &lowest(caller)).map(|_| None);
    };
    add(tx, caller, &user, vec![grant], BY_DIRECTORY).map(|()| Some(user.id))
}

/// As [`admit`], on those terms and in a transaction of its own. It takes the place of the address's invitation,
/// which the caller must be able to revoke.
pub fn add_member(caller: &Caller, email: EmailAddress, name: String, terms: Terms) -> Result<Admission> {
    caller.write(move |tx, caller| {
        let grant = send::check(tx.conn(), caller, &email, &terms)?;
        uninvite(tx, caller, &email)?;
        let Some(user) = account_to_add(tx, caller, &email, &name)? else {
            return send::invite(tx, caller, email, &terms).map(Admission::Invited);
        };
        add(tx, caller, &user, vec![grant], BY_HOST)?;
        members::find(tx.conn(), &caller.team().id, caller.now(), &user.id).map(Admission::Member)
    })
}

/// The address's account, made if need be, unless its holder has to be asked.
fn account_to_add(
    tx: &mut Tx<'_>,
    caller: &Caller,
    email: &EmailAddress,
    name: &str,
) -> Result<Option<User>> {
    let Some(user) = accounts::by_email(tx.conn(), email)? else {
        return Newcomer::without_password(email.clone(), Some(name)).register(tx).map(Some);
    };
    if is_abandoned(tx, &user)? {
        let name = input::name("name", name).unwrap_or_else(|_| email.local_part().to_owned());
        return accounts::rename(tx, &user, &name).map(Some);
    }
    // The operator asks nobody, but anybody could have registered an address that is not verified.
    let is_added = operator::is(caller) && (user.verified || accounts::is_vacant(tx.conn(), &user.id)?);
    Ok(is_added.then_some(user))
}

/// Makes a former member one again at once, with those of their grants that have not ended, or else the lowest
/// role. It takes `users:create`, and being able to give them. It does nothing and gives `None` if the account
/// has gone, has changed hands or address, or could not join: [`admit`] their address then.
pub fn readmit(tx: &mut Tx<'_>, caller: &Caller, former: &Former) -> Result<Option<UserId>> {
    caller.require(can::USERS_CREATE)?;
    let Some((user, mut grants)) = former.restorable(tx, caller)? else { return Ok(None) };
    if grants.is_empty() {
        grants.push(send::check(tx.conn(), caller, &user.email, &lowest(caller))?);
    }
    add(tx, caller, &user, grants, BY_DIRECTORY).map(|()| Some(user.id))
}

/// Revokes the address's invitation, if it has one. That takes being able to send it.
pub fn uninvite(tx: &mut Tx<'_>, caller: &Caller, email: &EmailAddress) -> Result<()> {
    let invitation = Invitation::to(tx.conn(), &caller.team().id, email)?;
    invitation.map_or(Ok(()), |invitation| send::revoke_within(tx, caller, &invitation.id))
}

/// Those of these addresses whose invitation has not run out, nor lost its sender or their key. It takes `users:list`.
pub fn invited(conn: &mut Connection, caller: &Caller, among: &[EmailAddress]) -> Result<Vec<EmailAddress>> {
    caller.require(can::USERS_LIST)?;
    let team = &caller.team().id;
    let mut by_sender: HashMap<(String, Option<String>), Vec<EmailAddress>> = HashMap::new();
    for some in among.chunks(roster::AT_ONCE) {
        let live: Vec<(String, (String, Option<String>))> = invitations::table
            .filter(invitations::team_id.eq(team.as_str()))
            .filter(invitations::email.eq_any(some.iter().map(EmailAddress::as_str).collect::<Vec<_>>()))
            .filter(invitations::expires_at.gt(caller.now().millis()))
            .select((invitations::email, (invitations::invited_by, invitations::key_id)))
            .load(conn)?;
        for (email, sender) in live {
            by_sender.entry(sender).or_default().push(EmailAddress::from_stored(email));
        }
    }
    let mut found = Vec::new();
    for ((sender, key), addresses) in by_sender {
        let sender = UserId::from(sender);
        let stands = match key {
            Some(key) => keyed::working_secret(conn, team, &key.into(), &sender, caller.now())?.is_some(),
            None if sender.as_str() == operator::NAME => true,
            None => !roster::members(conn, caller, &[sender])?.is_empty(),
        };
        found.extend(addresses.into_iter().filter(|_| stands));
    }
    Ok(found)
}

/// Whether it is only what a directory has left behind.
fn is_abandoned(tx: &mut Tx<'_>, user: &User) -> Result<bool> {
    accounts::lock(tx, &user.id)?;
    Ok(accounts::is_vacant(tx.conn(), &user.id)? && roster::team_count(tx.conn(), &user.id)? == 0)
}

fn drop_invitation(tx: &mut Tx<'_>, caller: &Caller, email: &EmailAddress) -> Result<()> {
    let team = &caller.team().id;
    Invitation::to(tx.conn(), team, email)?.map_or(Ok(()), |invitation| invitation.delete(tx, team))
}

fn add(tx: &mut Tx<'_>, caller: &Caller, user: &User, grants: Vec<Grant>, body: &'static str) -> Result<()> {
    let (team, accounts) = (caller.team(), caller.teams().accounts());
    // The member takes over its seat.
    drop_invitation(tx, caller, &user.email)?;
    caller.check_room(tx, meters::SEATS)?;
    members::add(tx, caller, user, grants)?;
    let text = |id| Text::id(id).arg("team", &team.name);
    let letter = Letter::new(&user.email, text("mail-added-subject"), text(body));
    if accounts.host_signs_in() || !accounts::is_vacant(tx.conn(), &user.id)? {
        return letter
            .team_button(Text::id("mail-open-button"), &team.id, "/dashboard")
            .post(tx, Some(&team.id));
    }
    let expires_at = caller.now() + Duration::from_hours(send::LIFETIME_DAYS * 24);
    // It belongs to the account, as any link that sets a password does.
    let link =
        Link { subject: user.id.to_string(), team: None, mailed: accounts.mail_reaches_people(), expires_at };
    let token = links::issue(tx, Purpose::Reset, &link)?;
    link.offer(letter, Text::id("mail-added-button"), Purpose::Reset, &token)
        .footnote(Text::id("mail-added-footnote").count("days", send::LIFETIME_DAYS))
        .post(tx, Some(&team.id))
}
