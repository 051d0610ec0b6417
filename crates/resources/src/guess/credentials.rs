//! Which columns hold credentials, judged by their own names and by their table's.
//!
//! Lists are words with spaces between them. Names are compared in lower case and without separators,
//! so that `session_key`, `sessionKey` and `SESSIONKEY` are one name.

use std::collections::HashSet;
use std::sync::OnceLock;

use heck::ToSnakeCase;

/// What a column's type can hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    /// Text, bytes, UUIDs, JSON, arrays and unknown types.
    Text,
    /// Whole numbers.
    Number,
    /// Dates, booleans and decimals.
    Other,
}

/// A list that most columns are looked up in, and so is worth an index.
struct Words(&'static str, OnceLock<HashSet<&'static str>>);

const fn words(list: &'static str) -> Words {
    Words(list, OnceLock::new())
}

impl Words {
    fn has(&self, word: &str) -> bool {
        self.1.get_or_init(|| self.0.split(' ').collect()).contains(word)
    }
}

/// A credential even inside a longer word, as in `userpassword`.
#[rustfmt::skip]
const STEMS: [&str; 14] = [
    "password", "passwd", "passphrase", "passcode", "passhash", "secret", "token", "credential", "apikey",
    "privatekey", "accesskey", "encryptionkey", "signingkey", "recoverycode",
];
const LOOKALIKES: [&str; 6] =
    ["secretar", "secretion", "secretsanta", "tokenizer", "tokenomic", "credentialing"];
/// A credential as a word, or as two neighbouring words.
static NAMES: Words = words(
    "authcode pwd pw pswd psw pword passwort pwhash pwdhash hashedpw hashpw phash salt otp otps totp hotp \
     jwt bcrypt argon2 scrypt psk creds mnemonic seedphrase recoveryphrase securitystamp securityanswer \
     codeverifier connectionstring databaseurl slackwebhook discordwebhook sessioncookie authcookie \
     authheader authorizationheader privatejwk privatepem keymaterial magiclink resetlink cvv cvc",
);
/// As the last word, these make a column a fact about a credential.
static ABOUT: Words = words(
    "at count date id ids name on type types kind title symbol status expires expiry expiration expire ttl \
     lifetime lifespan time timestamp until length limit usage policy method algorithm algo provider \
     scope scopes enabled required verified attempts version label by changed updated \
     created rate strength format endpoint issuer channel grams",
);
/// These make a number a flag or a rate.
const FLAGS: &str = "can must need needs require requires should use uses allow force show enable change per";
/// A word, and the words before it and after it that give it its everyday meaning.
const EVERYDAY: [(&str, &str, &str); 6] = [
    ("tokens", "input output prompt completion total max min num cached reasoning", ""),
    (
        "token tokens",
        "per design",
        "address contract decimals amount price balance supply standard ticker logo icon cost budget quota \
         number index position",
    ),
    ("credential credentials", "academic professional teaching", "number level category"),
    ("secret", "top", "santa ingredient level"),
    (
        "salt",
        "sea rock table added bath road",
        "g mg content level amount percent intake per free lake water",
    ),
    ("pin pins", "map gpio drop location board io input output", "color colour number lat lng icon"),
];
/// Nouns that are credentials only after certain words, as in `api_key` or `apikey`.
static NOUNS: [(&[&str], Words); 5] = [
    (
        &["key", "keys"],
        words(
            "api access private priv signing sign signature encryption decryption encrypted enc crypto \
             cipher hashed hmac aes rsa ssh ssl tls pgp gpg auth authentication authenticator session \
             activation confirmation verification reset recovery remember login unlock master shared \
             preshared license licence webhook app application client consumer server service servicerole \
             admin deploy stream write security mfa 2fa tfa twofactor stripe openai anthropic sendgrid \
             mailgun mandrill aws",
        ),
    ),
    (
        &["code", "codes"],
        words(
            "recovery backup scratch verification verify activation reset access login signin security \
             unlock remember persist onetime mfa 2fa tfa twofactor sms magic invite invitation hashed",
        ),
    ),
    (
        &["hash", "digest", "crypt"],
        words(
            "pass pin key code auth login remember activation confirmation verification verifier validator \
             reset recovery unlock session invitation invite answer",
        ),
    ),
    (
        &["pass"],
        words(
            "user admin login account auth db database smtp imap pop mail email ftp sftp ssh ldap proxy \
             wifi root new old temp tmp hash hashed enc encrypted crypt crypted plain md5 sha sha1",
        ),
    ),
    (&["seed"], words("mfa 2fa tfa twofactor authenticator wallet encrypted")),
];
/// What follows the noun in `pass_enc` or `pin_code`.
const FORMS: &str = "enc encrypted crypted hashed plain md5 sha sha1 sha256 code";
const PEOPLE: &str = "user account admin member customer employee staff login";
const EXPIRY: &str = "expires expiresat expire expiresin expiry expirydate expiredate expiration expiredat \
    expireson expirytime expirationdate expiresafter validuntil activeexpires";
/// Where a table of credentials keeps them, when the name alone does not say so.
static VALUES: Words = words(
    "key value code codes hash hashed digest data payload seed xml parent plaintext encrypted ciphertext",
);
/// Tables whose `VALUES` are credentials: how the singular name ends, and columns it must have one of.
/// Where no column holds one, the id is the credential.
const STORES: [(&str, &str); 3] = [
    (
        "apikey accesskey secretkey privatekey signingkey encryptionkey authkey apitoken accesstoken \
         authtoken authtokentoken refreshtoken resettoken verificationtoken usertoken userstoken authcode \
         authorizationcode recoverycode backupcode verificationcode logincode smscode resetcode otp \
         otpcode otpkey resetkey verificationkey rememberkey sessionkey refreshkey loginchangekey \
         passwordreset magiclink dataprotectionkey",
        "",
    ),
    ("token", "userid accountid expires expiresat expiry expirationdate revoked revokedat lastusedat"),
    ("jwk", "kid alg algorithm publickey"),
];
/// Other tables: how the name ends, columns it must have one of, and the columns to hide.
#[rustfmt::skip]
const PLACES: [(&str, &str, &str); 20] = [
    ("totpdevice hotpdevice phonedevice smsdevice emailconfirmation socialapp accountlockout", "", "key"),
    ("authenticator mfafactor mfadevice twofactor totp", "", "key data seed code"),
    ("secret password passwordhash passwordhistory passwordhistorie", "", "value hash data"),
    ("credential", "secretdata salt userid provider service", "value hash data"),
    ("usersocialauth", "", "extradata"),
    ("socialauthpartial", "", "data"),
    ("grant", "redirecturi", "code"),
    ("socialauthcode invitation invite activation persistence", "email userid", "code"),
    ("verification confirmation", "userid email phone phonenumber expiresat", "code key"),
    // Better Auth puts a reset token in `identifier`.
    ("verification", "identifier", "value"),
    ("verification", "value", "identifier"),
    ("devicecode devicegrant oauth2authorization", "", "devicecode usercode devicecodevalue usercodevalue"),
    ("oauthrefreshtoken", "", "accesstokenid"),
    ("persistentlogin rememberme remembermetoken", "", "series"),
    ("springsessionattribute", "", "attributebytes"),
    ("persistedgrant", "", "key data"),
    ("openiddicttoken", "", "referenceid"),
    ("key", "algorithm keytype", "data key value material"),
    // Keycloak keeps a realm's private keys here.
    ("componentconfig", "componentid", "value"),
    ("accountactivesessionkey", "", "sessionid"),
];
/// Columns of a sign-in session that name it or hold its contents.
static SESSION: Words = words(
    "sid ssid sessid sessionid usersessionid key hash cookie session sess sessdata sessiondata \
     sessionvalue data payload value json",
);
const SIGNED_IN: &str = "sessiondata sessionkey sessiontoken sessionexpiry lastactivity useragent \
    ipaddress lastsessionrefresh";
const MEETINGS: &str = "title topic speaker speakerid room roomid therapistid patientid trainerid coachid \
    tutorid courseid eventid conferenceid notes startsat scheduledat duration durationminutes amount price";
const ACTIVITIES: &str = "chat game checkout payment upload training therapy class course exam quiz study \
    workout parking charging conference event analytics";
/// With one of these, a session's `id` is only a row's number. Supabase's, with `aal`, use signed tokens.
const COOKIES: &str = "token sessiontoken tokenhash tokendigest hashedtoken sessiontokenhash secret \
    secrethash sessionid sessionkey sid key aal";

/// Whether a column is hidden by default. `table` is empty for an action's input.
pub(crate) fn is_credential(table: &str, columns: &[&str], column: &str, holds: Holds) -> bool {
    if holds == Holds::Other {
        return false;
    }
    let name = flat(table.rsplit('.').next().unwrap_or(table));
    let table = Table { name: name.strip_suffix('s').unwrap_or(&name), columns };
    table.by_name(column, holds) || table.by_place(&flat(column), holds)
}

struct Table<'a> {
    name: &'a str,
    columns: &'a [&'a str],
}

impl Table<'_> {
    fn is(&self, endings: &str) -> bool {
        endings.split(' ').any(|ending| self.name.ends_with(ending))
    }

    fn has(&self, any: &str) -> bool {
        any.is_empty()
            || self.columns.iter().any(|name| any.split(' ').any(|one| letters(name).eq(one.chars())))
    }

    fn by_name(&self, column: &str, holds: Holds) -> bool {
        let snake = column.to_snake_case();
        let words: Vec<_> = snake.split('_').collect();
        let (first, last) = (words[0], words[words.len() - 1]);
        if ABOUT.has(last) || among("has is", first) {
            return false;
        }
        if holds == Holds::Number {
            // Only a short code fits in a number. The rest are counts and flags.
            let is_code = among("otp passcode password secret token pin code cvv cvc", last);
            if !is_code || words.iter().any(|word| among(FLAGS, word)) {
                return false;
            }
        }
        (0..words.len()).any(|at| self.by_word(&words, at))
    }

    fn by_word(&self, words: &[&str], at: usize) -> bool {
        let back = |by| at.checked_sub(by).map_or("", |index| words[index]);
        let (whole, before, after) = (words[at], back(1), words.get(at + 1).copied().unwrap_or(""));
        let word = whole.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_everyday = |(names, befores, afters): &(&str, &str, &str)| {
            among(names, word) && (among(befores, before) || (among(afters, after) && at + 2 >= words.len()))
        };
        let follows = |(nouns, owners): &(&[&str], Words)| {
            nouns.iter().filter_map(|noun| word.strip_suffix(noun)).any(|stem| match stem {
                "" => owners.has(before) || owners.has(&[back(2), before].concat()),
                _ => owners.has(stem),
            })
        };
        let ends = after.is_empty() || among(FORMS, after);
        let is_named = match word {
            "salt" if words.len() == 1 => !self.has("sugar sugars fat protein calories"),
            // A card payment's approval code is printed on the receipt.
            "code" if among("auth authorization", before) => !self.has("amount amountcents currency"),
            "code" if before == "confirmation" => self.is(PEOPLE),
            // In India a PIN code is a postcode.
            "pin" if after == "code" => !self.has("city district address street addressline1"),
            "pin" => ends,
            "pass" if ends && at == 0 => true,
            "pass" if ends && self.has(&format!("{before}user {before}username {before}host")) => true,
            "hash" if words.len() == 1 => self.is(PEOPLE) || self.has("salt"),
            "digest" if after.is_empty() && self.is(PEOPLE) => {
                !among("email mail daily weekly monthly last news notification activity avatar", before)
            }
            _ if STEMS.iter().any(|stem| word.contains(stem)) => {
                let rest = LOOKALIKES.iter().fold(word.to_owned(), |rest, other| rest.replace(other, " "));
                STEMS.iter().any(|stem| rest.contains(stem))
            }
            _ => {
                let pair = [before, word].concat();
                // Short stems turn up by chance across two words, as in `auto_kennel`.
                let spans = |stem: &&str| stem.len() > 5 && pair.contains(stem) && !before.contains(stem);
                [word, whole, &pair].iter().any(|name| NAMES.has(name)) || STEMS.iter().any(spans)
            }
        };
        (is_named && !EVERYDAY.iter().any(is_everyday)) || NOUNS.iter().any(follows)
    }

    fn by_place(&self, column: &str, holds: Holds) -> bool {
        if holds == Holds::Number && column != "code" {
            return false;
        }
        let is_store = || {
            STORES.iter().any(|(endings, needs)| self.is(endings) && self.has(needs))
                && !self.has("balance symbol")
        };
        if column == "id" {
            let holds_it = |other: &&str| VALUES.has(&flat(other)) || self.by_name(other, Holds::Text);
            return (self.is_sign_ins() && !self.has(COOKIES))
                || (is_store() && !self.columns.iter().any(holds_it));
        }
        (SESSION.has(column) && self.is_sign_ins())
            || (VALUES.has(column) && is_store())
            || PLACES
                .iter()
                .any(|(endings, needs, hidden)| among(hidden, column) && self.is(endings) && self.has(needs))
    }

    /// Whether this is a table of sign-in sessions, and not of a conference's or a therapist's.
    fn is_sign_ins(&self) -> bool {
        let Some(owner) = ["session", "sessionstore"].iter().find_map(|end| self.name.strip_suffix(end))
        else {
            return false;
        };
        if self.has("sess sessdata") || (self.has("payload") && self.has("lastactivity")) {
            return true;
        }
        let owner = Table { name: owner, ..*self };
        !owner.is(ACTIVITIES)
            && !self.has(MEETINGS)
            && (owner.is("user auth login http web")
                || self.has(EXPIRY)
                || self.has(SIGNED_IN)
                || (self.has("sessionid sid") && self.has("data session")))
    }
}

fn among(list: &str, word: &str) -> bool {
    !word.is_empty() && list.contains(word) && list.split(' ').any(|one| one == word)
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase())
}

fn flat(name: &str) -> String {
    letters(name).collect()
}

#[cfg(test)]
mod tests;
