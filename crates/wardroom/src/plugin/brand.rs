//! A team's own look, in place of Wardroom's.

use std::sync::Arc;

use wardroom_store::Result;
use wardroom_teams::Team;
use wardroom_templates::{Html, Letterhead};

use super::{Background, Registrar, Visit};

pub(crate) type BrandSource = Arc<dyn Fn(&Background, &Team) -> Result<Option<Brand>> + Send + Sync>;

/// How a team looks on its pages, its invitations and its mails. Paths are below the mount point, and their
/// routes must be public.
#[derive(Clone, Debug)]
#[must_use]
pub struct Brand {
    pub(crate) name: String,
    pub(crate) logo: Option<String>,
    pub(crate) stylesheet: Option<String>,
    pub(crate) mail_colours: Option<[[u8; 3]; 2]>,
}

impl Brand {
    /// The name stands for the team's in the sidebar, on the invitation page, and in mails: as their sender,
    /// and as their messages' argument `$team`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), logo: None, stylesheet: None, mail_colours: None }
    }

    /// The path of its logo.
    pub fn logo(self, path: impl Into<String>) -> Self {
        Self { logo: Some(path.into()), ..self }
    }

    /// The path of a stylesheet that pages load after Wardroom's own.
    pub fn stylesheet(self, path: impl Into<String>) -> Self {
        Self { stylesheet: Some(path.into()), ..self }
    }

    /// The red, green and blue of a mail's button, and of the text on it.
    pub fn mail_colours(self, button: [u8; 3], text: [u8; 3]) -> Self {
        Self { mail_colours: Some([button, text]), ..self }
    }
}

impl Registrar {
    /// Says how each team looks; `None` is as Wardroom does. It is asked for each page and each mail. If it fails,
    /// the page is shown unbranded, and the mail is tried again. Only one plugin may do this.
    pub fn brand(
        &mut self,
        source: impl Fn(&Background, &Team) -> Result<Option<Brand>> + Send + Sync + 'static,
    ) -> Result<()> {
        self.claim("a say in how teams look".to_owned(), false)?;
        self.additions.brand = Some(Arc::new(source));
        Ok(())
    }
}

impl Background {
    /// Whether the team's plan has the feature.
    pub fn has_feature(&self, team: &Team, feature: &str) -> bool {
        self.model().teams.plan_has(team, feature)
    }
}

impl Visit<'_> {
    /// The team's logo and name, by its [`Brand`] if it has one, for a page that is to be printed.
    pub fn letterhead(&self) -> Html {
        let team = self.caller().team();
        let Brand { name, logo, .. } = self.request.brand_of(team).unwrap_or_else(|| Brand::new(&team.name));
        Letterhead { name, logo: logo.map(|path| self.url(&path)) }.into()
    }
}
