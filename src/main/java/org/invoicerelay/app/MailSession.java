package org.invoicerelay.app;

import jakarta.mail.Authenticator;
import jakarta.mail.PasswordAuthentication;
import jakarta.mail.Session;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import org.invoicerelay.results.internal.NotifySettings;
import org.invoicerelay.settings.Proxies;

/** The login for e-mail notifications. It is a bean, so that the password stands in no endpoint's address. */
final class MailSession {
    private static final String TIMEOUT_MILLIS = "10000";

    private MailSession() {}

    /** An object, so that a host without a mail library can load the caller. */
    static Object of(NotifySettings.Mail mail) {
        URI server = URI.create(mail.server());
        Properties options = new Properties();
        options.put("mail.transport.protocol", server.getScheme());
        Map.of(
                        "connectiontimeout",
                        TIMEOUT_MILLIS,
                        "timeout",
                        TIMEOUT_MILLIS,
                        "writetimeout",
                        TIMEOUT_MILLIS,
                        "auth",
                        Boolean.toString(!mail.username().isEmpty()),
                        "starttls.required",
                        Boolean.toString(server.getScheme().equals("smtp") && !Proxies.isLoopback(server.getHost())),
                        "ssl.checkserveridentity",
                        "true")
                .forEach((key, value) -> options.put("mail." + server.getScheme() + "." + key, value));
        return Session.getInstance(options, new Authenticator() {
            @Override
            protected PasswordAuthentication getPasswordAuthentication() {
                return new PasswordAuthentication(
                        mail.username(), mail.password().reveal());
            }
        });
    }
}
