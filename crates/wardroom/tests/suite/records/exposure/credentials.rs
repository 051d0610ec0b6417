//! Credentials stay hidden with no setting. Each one in these tables holds `LEAK`.

use super::*;

/// A table, its credentials and its ordinary columns.
const TABLES: &[(&str, &str, &str)] = &[
    ("auth_user", "password", "username"),
    ("people", "encrypted_password reset_password_token unlock_token otp_secret otp_backup_codes", "email"),
    ("staff", "password_digest remember_digest crypted_password password_salt persistence_token", "login"),
    ("operators", "remember_token two_factor_secret two_factor_recovery_codes", "name"),
    ("wp_users", "user_pass user_activation_key", "user_login"),
    ("AspNetUsers", "PasswordHash SecurityStamp", "UserName"),
    ("AspNetUserTokens", "Value", "LoginProvider"),
    ("legacy_logins", "pwd passwd pw_hash hashed_pw pass_hash totpSeed mfa_secret", "nickname"),
    ("Account", "refresh_token access_token id_token", "provider"),
    ("oauth_applications", "secret", "name redirect_uri"),
    ("oauth2_provider_accesstoken", "token", "scope"),
    ("personal_access_tokens", "token", "name abilities"),
    ("knox_authtoken", "digest token_key", "note"),
    ("rest_framework_api_key_apikey", "hashed_key", "name"),
    ("otp_static_statictoken", "token", "note"),
    ("otp_hotp_hotpdevice", "key", "name"),
    ("account_emailconfirmation", "key", "note"),
    ("recovery_codes", "code", "note"),
    ("ApiKey", "key", "label"),
    ("signing_keys", "private_key", "algorithm"),
    ("hooks", "signing_secret webhook_key", "url"),
    ("preferences", "", "key value"),
    ("coupons", "", "code"),
    ("commits", "", "hash"),
    ("completions", "", "prompt_tokens token_count"),
    ("boards", "", "secretary passenger passport_country bypass compass keywords sort_key postal_code"),
    ("audits", "", "password_changed_at token_type"),
];

#[test]
fn each_librarys_credentials_are_hidden_and_their_lookalikes_are_not() {
    let mut schema = String::new();
    for (table, secret, plain) in TABLES {
        let columns: Vec<_> = secret.split_whitespace().chain(plain.split(' ')).collect();
        let declared: Vec<_> = columns.iter().map(|it| format!("\"{it}\" text")).collect();
        let mark = |it: &&str| if plain.split(' ').any(|plain| plain == *it) { "plain" } else { "LEAK" };
        let values: Vec<_> = columns.iter().map(|it| format!("'{} {table}.{it};'", mark(it))).collect();
        schema += &format!(
            "CREATE TABLE \"{table}\" (id integer PRIMARY KEY, {}); INSERT INTO \"{table}\" VALUES (1, {});",
            declared.join(", "),
            values.join(", ")
        );
    }
    let shop = Shop::with(&schema);
    let read = |name: &String| shop.owner.get(&api(name)).expect(200).text;
    let seen: String = offered(&shop.owner).iter().map(read).collect();
    let leaked: Vec<_> = seen.split("LEAK ").skip(1).filter_map(|rest| rest.split(';').next()).collect();
    let plain =
        TABLES.iter().flat_map(|(table, _, it)| it.split(' ').map(move |it| format!("{table}.{it};")));
    let lost: Vec<_> = plain.filter(|it| !seen.contains(it)).collect();
    assert!(leaked.is_empty() && lost.is_empty(), "shown: {leaked:?}; hidden: {lost:?}");
}

const LOGINS: &str = "
    CREATE TABLE logins (id integer PRIMARY KEY, pw_hash text, email text UNIQUE, api_token text UNIQUE);
    CREATE TABLE visits (id integer PRIMARY KEY, login_id integer REFERENCES logins (id) ON DELETE CASCADE,
        auth_token text);
    CREATE VIEW login_copies AS SELECT * FROM logins;
    INSERT INTO logins VALUES (1, 'LEAK-hash', 'ann@shop.test', 'LEAK-token');
    INSERT INTO visits VALUES (1, 1, 'LEAK-visit');";

#[test]
fn a_credential_comes_out_by_no_path_even_for_the_owner() {
    let shop = Shop::with(LOGINS);
    let owner = &shop.owner;
    owner.set("logins/1", json!({ "email": "anna@shop.test" })).expect(200).hides("LEAK");
    for table in ["logins", "visits"] {
        for page in ["", "/1", "/1/edit", "/1/delete", "/1/history", "/new", "/export.csv", "?column=pw_hash"]
        {
            owner.get(&format!("/data/{table}{page}")).expect(200).hides("LEAK");
        }
    }
    for path in ["logins", "logins/1", "logins/export.csv", "login_copies", "login_copies/export.csv"] {
        owner.get(&api(path)).shows("anna@").hides("LEAK").hides("pw_hash");
    }
    assert!(owner.ids("logins?q=leak").is_empty());
    owner.get("/search?q=leak").shows("Nothing matches");
    shop.unchanged_by(|| {
        for query in ["sort=pw_hash", "filter[pw_hash][contains]=L", "filter[api_token][null]=true"] {
            owner.get(&api(&format!("logins?{query}"))).expect(422);
            owner.get(&api(&format!("logins/export.csv?{query}"))).expect(422);
        }
        owner.set("logins/1", json!({ "pw_hash": "mine" })).expect(422);
        owner.insert("logins", json!({ "id": 2, "api_token": "mine" })).expect(422);
        owner.import("logins/import", "id,pw_hash\n1,mine").expect(422);
        owner.insert("logins", json!({ "id": 2, "email": "anna@shop.test" })).expect(409).hides("LEAK");
    });
    owner.delete(&api("logins/1")).expect(204);
    owner.get("/api/v1/audit").shows("visits.deleted").hides("LEAK");
    assert!(!shop.panel.database().dump().concat().contains("LEAK"));
}

#[test]
fn a_credential_that_is_a_key_is_in_no_id_link_cursor_or_reference() {
    let shop = Shop::with_settings(
        r#"CREATE TABLE owners (id integer PRIMARY KEY, name text); INSERT INTO owners VALUES (1, 'Ann');
        CREATE TABLE authtoken_token ("key" text PRIMARY KEY, note text, user_id integer REFERENCES owners (id));
        CREATE TABLE calls (id integer PRIMARY KEY, made_with text REFERENCES authtoken_token ("key"));
        CREATE TABLE django_session (session_key text PRIMARY KEY, session_data text, expire_date text);
        INSERT INTO authtoken_token VALUES ('LEAK1', 'first', 1), ('LEAK2', 'second', 1);
        INSERT INTO calls VALUES (1, 'LEAK1'); INSERT INTO django_session VALUES ('LEAK3', 'LEAK4', 'soon');"#,
        "[data.tables.django_session]",
    );
    let owner = &shop.owner;
    for table in ["authtoken_token", "django_session", "calls"] {
        for path in [api(table), format!("/data/{table}"), api(&format!("{table}/export.csv"))] {
            owner.get(&path).expect(200).hides("LEAK");
        }
    }
    // The second is the first in Base64.
    owner.get(&api("authtoken_token?limit=1")).hides("LEAK").hides("TEVBS");
    assert_eq!(owner.all(&api("authtoken_token?limit=1")).len(), 2);
    owner.get(&api("authtoken_token/LEAK1")).expect(404);
    for page in ["owners/1", "owners/1/delete", "calls/1", "calls/1/edit", "calls/new"] {
        owner.get(&format!("/data/{page}")).expect(200).hides("LEAK");
    }
}

#[test]
fn shown_brings_back_only_what_it_names_and_conventions_off_brings_back_nothing() {
    let shop =
        Shop::with_settings(LOGINS, "conventions = false\n[data.tables.logins]\nshown = ['api_token']");
    assert_eq!(
        shop.owner.fields("logins/1"),
        json!({ "id": 1, "email": "ann@shop.test", "api_token": "LEAK-token" })
    );
    assert_eq!(shop.owner.ids("logins?q=leak-token"), ["1"]);
    shop.owner.set("logins/1", json!({ "api_token": "another" })).expect(200);
    shop.owner.get(&api("visits/1")).expect(200).hides("LEAK");
}
