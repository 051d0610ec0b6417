//! Opening a link, and accepting it.

use wardroom_accounts::links::{self, Purpose};
use wardroom_accounts::sessions::{self, Method};
use wardroom_accounts::{Device, Newcomer, Password, Proof, Session, User, users};
use wardroom_rbac::Grant;
use wardroom_store::{Connection, Error, ErrorKind, Result, Text, Token, Tx};
use wardroom_teams::{Caller, SignedIn, Team, Teams, members, meters, operator, team};

use crate::{Invitation, send};

/// How the holder of a link gets in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entrance {
    /// They choose a name and a password.
    NewAccount,
    /// They give the password of the account that the address has.
    Password,
    /// They are signed in to that account.
    Session,
    /// They are signed in to another account, and must leave it first.
    OtherAccount,
}

/// A live invitation, as its page shows it.
pub struct Opened {
    /// The invitation.
    pub invitation: Invitation,
    /// The team that it is to.
    pub team: Team,
    /// Who sent it, unless the operator did.
    pub inviter: Option<User>,
    /// The name of its role.
    pub role_name: String,
    /// How to get in.
    pub entrance: Entrance,
    /// Whether the address has an account with a second factor.
    pub takes_code: bool,
    /// Whether holding the link proves the address.
    pub mailed: bool,
}

/// What the holder of a link gives.
pub struct Acceptance<'a> {
    /// The link's token.
    pub token: Token,
    /// Their name, for a new account.
    pub name: Option<&'a str>,
    /// A new password, or that of their account.
    pub password: Option<Password>,
    /// The code of that account's second factor.
    pub code: Option<&'a str>,
    /// Their session, if they have one.
    pub session: Option<&'a Session>,
    /// What they are using.
    pub device: Device,
}

enum Identity {
    New(Newcomer),
    Proven(Proof),
    SignedIn(Session),
}

/// Looks at an invitation, changing nothing.
pub fn open(teams: &Teams, token: &Token, session: Option<&Session>) -> Result<Opened> {
    teams.store().read(|conn| {
        let link = links::find(conn, Purpose::Invitation, token, teams.store().now())?;
        let team = team::find(conn, link.team.as_ref().ok_or_else(links::ended_error)?).map_err(as_ended)?;
        let invitation = Invitation::find(conn, &team.id, &link.subject.into()).map_err(as_ended)?;
        let (inviter, grant) = revalidate(conn, teams, &team, &invitation)?;
        let account = users::by_email(conn, &invitation.email)?;
        let takes_code = account.as_ref().is_some_and(|user| user.has_second_factor);
        let entrance = match (session, account) {
            (None, _) if teams.accounts().host_signs_in() => {
                return Err(Error::new(ErrorKind::Unauthenticated, "unauthenticated"));
            }
            (Some(session), _) if session.user.email == invitation.email => Entrance::Session,
            (Some(_), _) => Entrance::OtherAccount,
            // A mailed link proves the address, which an unverified account never did.
            (None, Some(user)) if user.is_claimed() || !link.mailed => Entrance::Password,
            (None, _) => Entrance::NewAccount,
        };
        let role_name = inviter.roles().name(&grant.role).to_owned();
        let inviter = (!operator::is(&inviter)).then(|| inviter.user().clone());
        Ok(Opened { invitation, team, inviter, role_name, entrance, takes_code, mailed: link.mailed })
    })
}

/// Makes the link's holder a member, and signs them in to the team.
pub fn accept(teams: &Teams, acceptance: Acceptance<'_>) -> Result<SignedIn> {
    let opened = open(teams, &acceptance.token, acceptance.session)?;
    let identity = identify(teams, &opened, &acceptance)?;
    let (store, teams, token, device) = (teams.store(), teams.clone(), acceptance.token, acceptance.device);
    store.write(move |tx| {
        let team = team::lock(tx, &opened.team.id).map_err(as_ended)?;
        links::consume(tx, Purpose::Invitation, &token)?;
        let invitation = Invitation::find(tx.conn(), &team.id, &opened.invitation.id).map_err(as_ended)?;
        let (_, grant) = revalidate(tx.conn(), &teams, &team, &invitation)?;
        let (user, method) = account(tx, &teams, identity, &invitation, opened.mailed)?;
        if let Method::Continued(session) = &method {
            sessions::set_team(tx, session, &team.id)?;
        }
        invitation.delete(tx, &team.id)?;
        members::join(tx, &teams, &team, &user, grant)?;
        teams.note_bypass(tx, &team, &user.id, &method)?;
        SignedIn::open(tx, user.id, Some(team.id), &method, &device)
    })
}

fn identify(teams: &Teams, opened: &Opened, acceptance: &Acceptance<'_>) -> Result<Identity> {
    let email = &opened.invitation.email;
    match (opened.entrance, acceptance.session, &acceptance.password) {
        (Entrance::Session, Some(session), _) => Ok(Identity::SignedIn(session.clone())),
        (Entrance::NewAccount, _, Some(password)) => {
            Newcomer::new(teams.accounts(), email.clone(), acceptance.name, password).map(Identity::New)
        }
        (Entrance::NewAccount, _, None) => Err(Error::invalid_field("password", Text::id("field-required"))),
        (Entrance::Password, _, Some(password)) => {
            let proof = teams.accounts().prove(email.as_str(), password, acceptance.device.address)?;
            proof.with_code(teams.accounts(), acceptance.code).map(Identity::Proven)
        }
        (Entrance::Password, _, None) => {
            Err(Error::new(ErrorKind::Unauthenticated, "account_password_required"))
        }
        _ => Err(other_account(&opened.invitation)),
    }
}

fn other_account(invitation: &Invitation) -> Error {
    Error::conflict("other_account").arg("email", &invitation.email)
}

fn account(
    tx: &mut Tx<'_>,
    teams: &Teams,
    identity: Identity,
    invitation: &Invitation,
    mailed: bool,
) -> Result<(User, Method)> {
    let (user, method) = match identity {
        Identity::New(newcomer) if mailed => (teams.claim_account(tx, &newcomer)?, Method::Password),
        Identity::New(newcomer) => (newcomer.register(tx)?, Method::Password),
        Identity::Proven(proof) => proof.redeem(tx)?,
        Identity::SignedIn(session) => (session.hold(tx)?, Method::Continued(session)),
    };
    // The account may have changed its address since the link was opened.
    if user.email != invitation.email {
        return Err(other_account(invitation));
    }
    Ok((if mailed { users::verify(tx, user)? } else { user }, method))
}

/// The inviter must still be able to send this very invitation.
fn revalidate(
    conn: &mut Connection,
    teams: &Teams,
    team: &Team,
    invitation: &Invitation,
) -> Result<(Caller, Grant)> {
    let void = || Error::new(ErrorKind::Gone, "invitation_void");
    let inviter = match invitation.invited_by.as_str() {
        operator::NAME => operator::caller(conn, teams, team)?,
        _ => Caller::absent(conn, teams, team, &invitation.invited_by)?.ok_or_else(void)?,
    };
    if let Some(key) = &invitation.key {
        wardroom_teams::keyed::working_secret(conn, &team.id, key, &invitation.invited_by, inviter.now())?
            .ok_or_else(void)?;
    }
    let terms = invitation.terms(conn, &inviter)?;
    match send::check(conn, &inviter, &invitation.email, &terms) {
        Ok(grant) => check_seat(conn, &inviter).map(|()| (inviter, grant)),
        Err(error) if matches!(error.kind(), ErrorKind::Forbidden | ErrorKind::Invalid) => Err(void()),
        Err(error) => Err(error),
    }
}

/// The team may have fallen to a smaller plan since. Its other invitations then wait for the same seats.
fn check_seat(conn: &mut Connection, inviter: &Caller) -> Result<()> {
    if !inviter.is_limited(meters::SEATS) {
        return Ok(());
    }
    inviter.check_total(meters::SEATS, members::count(conn, &inviter.team().id)? + 1)
}

/// What a link points at has gone since the link was read.
fn as_ended(error: Error) -> Error {
    if error.kind() == ErrorKind::NotFound { links::ended_error() } else { error }
}
