//! Writing and sending the e-mail, by SMTP.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, UNIX_EPOCH};

use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::transport::smtp::authentication::{Credentials, Mechanism};
use lettre::transport::smtp::client::{Certificate, SmtpConnection, TlsParameters};
use lettre::transport::smtp::extension::ClientId;

use super::{Email, SmtpSecurity};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::schedule::Moment;
use crate::publish::tagged::Tagged;
use crate::publish::{Fault, Shared, net};
use crate::remote::{self, tls};
use crate::store::outbox::{Keep, Message};
use crate::time::{DAY, Timestamp};
use crate::weather::{Raised, Snapshot};

/// Seconds for which an alarm is worth telling of.
const NEWS_FOR: i64 = 7 * DAY;

pub(super) fn destination(account: &Email, _: &Settings, _: &Shared) -> Result<Destination> {
    let mailbox =
        |key: &str, text: &String| text.parse().context(format_args!("[Alarms] {key} `{text}`"));
    let mailer = Mailer {
        from: mailbox("FromEmail", &account.from)?,
        to: account.to.iter().map(|to| mailbox("DestEmail", to)).collect::<Result<_>>()?,
        account: account.clone(),
    };
    let maker = |moment: &Moment| {
        let (snapshot, alarms) = (moment.snapshot, &moment.snapshot.settings.alarms);
        let wanted =
            moment.fired().filter(|it| alarms.rule(it.alarm).is_some_and(|rule| rule.email));
        let message = |raised| Message::new(Keep::Every, "alarm", text(raised, snapshot));
        wanted.map(|raised| message(raised).until(snapshot.now.plus(NEWS_FOR))).collect()
    };
    Ok(Destination {
        tells_of_alarms: true,
        ..Destination::new(maker, mailer, &[&account.login.password])
    })
}

fn words<'a>(settings: &'a Settings, key: &str, default: &'a str) -> &'a str {
    settings.strings.own.get("AlarmEmails", key).filter(|it| !it.is_empty()).unwrap_or(default)
}

/// The owner's sentences may hold tags. The detail, which may be a server's words, may not.
fn text(raised: &Raised, snapshot: &Snapshot) -> String {
    let settings = &snapshot.settings;
    let sentence = Raised { detail: String::new(), ..raised.clone() }.message(settings);
    let mut text = format!("{}\n{sentence}", words(settings, "preamble", "An alarm has gone on."));
    if let Ok(tagged) = Tagged::local("AlarmEmails", &text, settings) {
        text.clone_from(&tagged.head);
        for (tag, value) in tagged.tags.iter().zip(tagged.values(snapshot)) {
            text.extend([
                value.as_ref().unwrap_or(&settings.site.missing_value).as_str(),
                &tag.after,
            ]);
        }
    }
    let time = settings.zone().local(raised.since.unwrap_or(snapshot.now).floor(1));
    let lines = [text, raised.detail.clone(), format!("{} {time}", settings.station.name)];
    lines.iter().filter(|line| !line.is_empty()).map(|line| format!("{}\n", line.trim())).collect()
}

struct Mailer {
    account: Email,
    from: Mailbox,
    to: Vec<Mailbox>,
}

impl Mailer {
    fn mail(&self, text: &str, made: Timestamp, settings: &Settings) -> Result<(), Fault> {
        // The same for each try, so that a mail that arrives twice is shown once.
        let mut hasher = DefaultHasher::new();
        (text, made).hash(&mut hasher);
        let mut mail = lettre::Message::builder()
            .from(self.from.clone())
            .subject(words(settings, "subject", "Weather station alarm"))
            .date(UNIX_EPOCH + Duration::from_secs(made.seconds().try_into().unwrap_or(0)))
            .message_id(Some(format!("<{:x}@{}>", hasher.finish(), self.from.email.domain())))
            .header(ContentType::TEXT_PLAIN);
        for to in self.to.iter().cloned() {
            mail = if self.account.blind_copies { mail.bcc(to) } else { mail.to(to) };
        }
        let mail = mail.body(text.to_owned()).map_err(Fault::refused)?;
        let mut smtp = self.open()?;
        smtp.send(mail.envelope(), &mail.formatted()).map_err(|cause| {
            if cause.is_permanent() { Fault::refused(cause) } else { down(cause) }
        })?;
        // It has been taken, whatever the answer to this.
        let _ = smtp.quit();
        Ok(())
    }

    fn open(&self) -> Result<SmtpConnection, Fault> {
        let Email { login, security, trust, .. } = &self.account;
        let mut secure = TlsParameters::builder(login.host.clone());
        for own in tls::own_certificates(trust)? {
            secure =
                secure.add_root_certificate(Certificate::from_der(own.to_vec()).map_err(down)?);
        }
        let secure = secure.dangerous_accept_invalid_certs(trust.anything).build().map_err(down)?;
        let (server, hello) = ((login.host.as_str(), login.port), ClientId::default());
        let at_once = Some(&secure).filter(|_| *security == SmtpSecurity::Tls);
        let mut smtp =
            SmtpConnection::connect(server, Some(remote::TIMEOUT), &hello, at_once, None).map_err(
                |cause| down(cause).during(format_args!("{}:{}", login.host, login.port)),
            )?;
        let offered = *security == SmtpSecurity::StartTlsIfOffered && smtp.can_starttls();
        if offered || *security == SmtpSecurity::StartTls {
            smtp.starttls(&secure, &hello).map_err(down)?;
        }
        if !login.user.is_empty() {
            let (user, password) = (&login.user, login.password.expose());
            let credentials = Credentials::new(user.clone(), password.to_owned());
            // The server's words are left out: they may repeat the password, in Base64 with the name.
            smtp.auth(&[Mechanism::Plain, Mechanism::Login], &credentials).map_err(|cause| {
                let refusal = |code| {
                    Fault::down(format_args!("the server said {code}; check User and Password"))
                };
                cause.status().map_or_else(|| down(cause), refusal).during("logging in")
            })?;
        }
        Ok(smtp)
    }
}

fn down(cause: lettre::transport::smtp::Error) -> Fault {
    if cause.is_timeout() { net::silent() } else { Fault::down(cause) }
}

impl Sender for Mailer {
    fn send(&mut self, message: &Message, snapshot: &Snapshot) -> Result<Outcome, Fault> {
        self.mail(&message.body, message.expires.plus(-NEWS_FOR).floor(1), &snapshot.settings)?;
        Ok(Outcome::Sent)
    }

    fn test(&mut self, snapshot: &Snapshot) -> Result<String, Fault> {
        self.mail(
            "This is a test of alarm e-mail from webtag.\n",
            snapshot.now,
            &snapshot.settings,
        )?;
        Ok(format!("sent a test message to {}", self.account.to.join(", ")))
    }
}
