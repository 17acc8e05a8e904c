package org.invoicerelay.results.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.schibsted.spt.data.jslt.JsltException;
import com.schibsted.spt.data.jslt.Parser;
import java.util.function.UnaryOperator;
import org.invoicerelay.settings.Secret;
import org.invoicerelay.settings.Section;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * The {@code relay.notify} settings, apart from the address to post to.
 *
 * @param format the name of a template in {@code mappings/notifications/}; empty for our own JSON
 */
public record NotifySettings(String format, @Nullable Mail mail) {
    private static final String ADDRESS = "[\\w.+'-]+@[\\w.-]+";

    /** @param server as {@code smtp://HOST:PORT} or {@code smtps://HOST:PORT} */
    public record Mail(String server, String from, String to, String username, Secret password) {}

    public static NotifySettings read(Section notify, Bundle files) {
        String format = notify.text("format", "");
        if (!format.isEmpty() && !files.list("mappings/notifications/*.jslt").contains(templateOf(format))) {
            throw notify.refuse(
                    "format", "must be slack, teams, or the name of a template of your own in mappings/notifications");
        }
        Section email = notify.section("email");
        if (email.entries().isEmpty()) {
            return new NotifySettings(format, null);
        } else if (notify.text("url") != null) {
            throw notify.refuse("email", "cannot be used together with url; choose one of the two");
        }
        return new NotifySettings(
                format,
                new Mail(
                        matching(
                                email,
                                "server",
                                "smtps?://[\\w.-]+:\\d{1,5}",
                                "an address such as smtp://mail.example.com:587"),
                        matching(email, "from", ADDRESS, "an e-mail address"),
                        matching(
                                email,
                                "to",
                                ADDRESS + "(, ?" + ADDRESS + ")*",
                                "an e-mail address, or several with commas between them"),
                        email.text("username", ""),
                        email.secret("password")));
    }

    private static String matching(Section email, String key, String pattern, String expected) {
        String value = email.required(key);
        if (!value.matches(pattern)) {
            throw email.refuse(key, "must be " + expected);
        }
        return value;
    }

    private static String templateOf(String format) {
        return "mappings/notifications/" + format + ".jslt";
    }

    /** Turns our JSON into what the receiver takes. */
    public UnaryOperator<JsonNode> formatter(Bundle files) {
        try {
            return format.isEmpty()
                    ? UnaryOperator.identity()
                    : Parser.compileString(files.read(templateOf(format)))::apply;
        } catch (JsltException e) {
            throw new Refusal(templateOf(format) + ": " + Words.oneLine(String.valueOf(e.getMessage())), e);
        }
    }
}
