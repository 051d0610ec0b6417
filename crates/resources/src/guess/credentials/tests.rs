use super::*;

/// A table on each line. `!` marks a credential, `#` a whole number and `@` a date or a boolean.
fn check(tables: &str) {
    let mut wrong = Vec::new();
    for line in tables.lines().filter(|line| !line.trim().is_empty()) {
        let (table, marked) = line.trim().split_once(':').unwrap();
        let columns: Vec<_> = marked.split_whitespace().map(|c| c.trim_matches(['!', '#', '@'])).collect();
        for (marked, column) in marked.split_whitespace().zip(&columns) {
            let holds = match marked.chars().last() {
                Some('#') => Holds::Number,
                Some('@') => Holds::Other,
                _ => Holds::Text,
            };
            if is_credential(table, &columns, column, holds) != marked.starts_with('!') {
                wrong.push(format!("{table}: {marked}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn credentials_are_known_by_their_names() {
    check(
        "
        : !Password !password_hash !userpassword !APIKey !api_key !ResetToken !client_secret !pwd !pw !salt
        : !pass !pass_crypt !user_pass !passhash !pass_hash !hashed_pass !PassWord !pswd !pwd_hash !password2
        : !twoFactorBackupCodes !hmac_key !private_key_pem !aws_secret_access_key !signing_key !apikeys
        : !totp_seed !mfa_seed !two_factor_code !2fa_code !otp_uri !recovery_codes !secret_answer !tokens
        : !key_hash !hashed_key !pin !pin_code !pin_digest !passwordless_code !credentials !api_key_2
        : !otp# !passcode# !token# !pin# !verification_code# !secretarypassword !secretary_token
        : !connection_string !slack_webhook_url !seed_phrase !access_token_value !auth_code !session_key
        : !encryption_key !access_key !recovery_code !salt_base64 !token_url_secret !user_api_key
        : !APIkey !openaiapi_key !sshprivate_key !otp_sent
        routers: radius_user !radius_pass
        ",
    );
}

#[test]
fn columns_that_only_sound_like_one_are_not() {
    check(
        "
        : secretary token_id password_changed_at passenger key basalt hotpot input_tokens# input_tokens _ é
        : token_count token_symbol max_tokens# secret_santa secret_santa_id passport_number boarding_pass
        : bypass pass_rate salt_grams public_key idempotency_key commit_hash file_hash credential_title
        : has_password has_password# must_change_password# token_type token_address tokenizer cost_per_token#
        : ssh_public_key api_key_id access_key_id session_id image_digest country_code code# seed hash monkey
        : season_pass pass# sea_salt password_expires otp_required_for_login# secret@ map_pin auto_kennel
        settings: id# key value
        translations: id key value locale
        products: id sku_key code
        foods: id name salt sugar
        addresses: id city pin_code
        payments: id amount@ auth_code
        bookings: id confirmation_code
        users: id email email_digest
        design_tokens: id name value
        tokens: id symbol code decimals#
        user_tokens: id user_id balance@
        roles: id role_key
        grants: id code title
        sessions: id title data room starts_at@ expires_at@
        sessions: id client_id data
        sessions: session_id therapist_id data
        checkout_sessions: id user_id data expires_at@
        ",
    );
}

#[test]
fn sign_in_sessions_are_hidden() {
    check(
        "
        django_session: !session_key !session_data expire_date@
        user_sessions_session: !session_key !session_data expire_date@ user_agent ip user_id#
        sessions: !id user_id# ip_address user_agent !payload last_activity#
        app_sessions: id# !session_id !data created_at@ updated_at@
        sessions: id# user_id# ip_address user_agent
        public.session: !sid !sess expire@
        Session: id !sessionToken userId expires@
        session: id !token userId expiresAt@ ipAddress
        user_session: !id user_id active_expires# idle_expires#
        session: !id user_id expires_at@ !csrf_token
        sessions: !sess_id !sess_data sess_lifetime#
        ci_sessions: !id ip_address timestamp# !data
        auth.sessions: id user_id aal not_after@ user_agent
        SPRING_SESSION: PRIMARY_ID !SESSION_ID EXPIRY_TIME# PRINCIPAL_NAME
        SPRING_SESSION_ATTRIBUTES: SESSION_PRIMARY_ID ATTRIBUTE_NAME !ATTRIBUTE_BYTES
        ",
    );
}

#[test]
fn the_auth_libraries_tables_are_known() {
    check(
        "
        authtoken_token: !key created@ user_id#
        knox_authtoken: !digest !token_key user_id#
        token_blacklist_outstandingtoken: id# !token jti user_id#
        otp_totp_totpdevice: id# name !key
        two_factor_phonedevice: id# number !key method
        mfa_authenticator: id# type !data
        account_emailconfirmation: id# !key
        oauth2_provider_grant: id# !code redirect_uri scope
        social_auth_usersocialauth: id# provider uid !extra_data
        api_keys: id name !value
        api_keys: !id name user_id
        users: id !encrypted_password !reset_password_token !otp_secret !otp_backup_codes consumed_timestep#
        users: !remember_digest !activation_digest !door_digest !crypted_password !persistence_token !hash
        account_otp_keys: id !key
        account_recovery_codes: id# !code
        account_active_session_keys: account_id# !session_id
        account_webauthn_keys: account_id# webauthn_id public_key
        oauth_applications: id# uid !secret
        personal_access_tokens: id# tokenable_type tokenable_id# name !token abilities
        oauth_access_tokens: !id user_id# client_id name scopes
        oauth_refresh_tokens: !id !access_token_id
        password_reset_tokens: email !token
        verification: id !identifier !value expiresAt@
        VerificationToken: identifier !token expires@
        jwks: id publicKey !privateKey
        auth.refresh_tokens: id# !token !parent session_id
        auth.flow_state: id !auth_code code_challenge_method
        auth.users: id !email_change_token_new email_change
        AspNetUsers: Id !PasswordHash !SecurityStamp ConcurrencyStamp
        AspNetUserTokens: UserId LoginProvider Name !Value
        DataProtectionKeys: Id# FriendlyName !Xml
        users_tokens: id !token context sent_to
        wp_users: ID# user_login !user_pass !user_activation_key
        CREDENTIAL: ID !SALT TYPE USER_LABEL !SECRET_DATA
        COMPONENT_CONFIG: ID COMPONENT_ID NAME !VALUE
        oc_authtoken: id# uid !password !token !private_key public_key
        ",
    );
}
