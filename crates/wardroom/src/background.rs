//! The work that goes on beside requests.

use std::sync::Arc;
use std::time::Duration;

use wardroom_accounts::{links, users};
use wardroom_mail::{Courier, Letter, Rendered};
use wardroom_store::jobs::{Running, Worker, failed};
use wardroom_store::{Result, Text};
use wardroom_teams::{Teams, team};
use wardroom_templates::{Letterhead, Mail};

use crate::panel::Panel;
use crate::plugin::BrandSource;
use crate::words::Words;
use crate::{Background, Brand};

pub fn start(panel: &Panel, background: &Background) -> Result<Running> {
    let post = Post {
        courier: panel.courier.clone(),
        words: panel.words.clone(),
        teams: panel.teams.clone(),
        brand: panel.extensions.brand.clone(),
        background: background.clone(),
    };
    let (teams, accounts, store) =
        (panel.teams.clone(), panel.teams.accounts().clone(), panel.teams.store().clone());
    let (queue, sessions) = (store.clone(), accounts.clone());
    let models = panel.models.clone();
    let worker = Worker::new(store.clone()).every(Duration::from_hours(1), move || failed::purge(&queue));
    let worker = panel.payments.iter().fold(worker, |worker, payments| payments.attach(worker));
    panel
        .extensions
        .jobs
        .attach(worker, background)
        .handle(move |letter: Letter| post.send(&letter))
        .every(crate::model::WATCH_EVERY, move || {
            models.watch();
            Ok(())
        })
        .every(Duration::from_secs(5), move || teams.remove_expired_grants())
        .every(Duration::from_mins(1), move || sessions.store_uses())
        .every(Duration::from_hours(1), move || {
            accounts.purge().and(wardroom_keys::purge(&store)).and(store.write(wardroom_invitations::purge))
        })
        .start()
}

struct Post {
    courier: Arc<Courier>,
    words: Arc<Words>,
    teams: Teams,
    brand: Option<BrandSource>,
    background: Background,
}

impl Post {
    fn brand_of(&self, letter: &Letter) -> Result<Option<Brand>> {
        let (Some(source), Some(id)) = (&self.brand, &letter.team) else { return Ok(None) };
        source(&self.background, &self.background.read(|conn| team::find(conn, id))?)
    }

    fn send(&self, letter: &Letter) -> Result<()> {
        if let Some(link) = &letter.while_live
            && !self.teams.store().read(|conn| links::is_open(conn, link))?
        {
            return Ok(());
        }
        let reader = self.teams.store().read(|conn| users::by_email(conn, &letter.to))?;
        let voice = self.words.voice(reader.as_ref().and_then(|user| user.language.as_deref()));
        let brand = self.brand_of(letter)?;
        let say = |text: &Text| match &brand {
            // Of two arguments with one name, the later counts.
            Some(brand) => voice.say(&text.clone().arg("team", &brand.name)),
            None => voice.say(text),
        };
        let url = |path: &str| self.background.absolute_url(path);
        let letterhead =
            |brand: &Brand| Letterhead { name: brand.name.clone(), logo: brand.logo.as_deref().map(url) };
        let mail = Mail {
            letterhead: brand.as_ref().map(letterhead),
            colours: brand.as_ref().and_then(|brand| brand.mail_colours),
            language: voice.tag.to_owned(),
            subject: say(&letter.subject),
            paragraphs: letter.paragraphs.iter().map(say).collect(),
            button: letter.button.as_ref().map(|button| (say(&button.label), url(&button.path))),
            footnote: letter.footnote.as_ref().map(say),
        };
        let rendered = Rendered { text: mail.text(), html: mail.html(), subject: mail.subject };
        self.courier.deliver_as(brand.as_ref().map(|brand| brand.name.as_str()), &letter.to, rendered)
    }
}
