package org.invoicerelay.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetupTest;
import jakarta.mail.internet.MimeMessage;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.support.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns("byl")
class NotificationsTest extends RigTest {
    private static final String FILE =
            "provider,reference,description,unit_price\nbyl,A,Tea,500\nbyl,<!channel>,Tea,x\n";

    private final List<JsonNode> posted = new CopyOnWriteArrayList<>();

    private void postTo(String format) {
        rig.sandbox.serve("chat", http -> {
            try (http) {
                posted.add(Json.read(new String(http.getRequestBody().readAllBytes(), UTF_8)));
                http.sendResponseHeaders(202, -1);
            }
        });
        rig.settings("notify: {url: 'http://127.0.0.1:" + rig.sandbox.port() + "/chat/hook'" + format + "}");
    }

    private JsonNode awaitPost(int number) {
        Rig.eventually(() -> assertThat(posted).hasSize(number));
        return posted.get(number - 1);
    }

    private void linkTo(String console) {
        rig.editSettings("console: {", "console: {url: '" + console + "', ");
    }

    @Test
    void eachRefusedFileIsNotifiedAndCanBeDismissed() {
        postTo("");
        String site = rig.serve().url();

        rig.write("inbox/january.csv", "nothing,that,is,known\n1,2,3,4\n");
        assertThat(awaitPost(1).path("text").asText()).contains("A file was refused", "january.csv", site + "/");
        rig.write("inbox/february.csv", "nothing,that,is,known\n1,2,3,4\n");
        assertThat(awaitPost(2).path("text").asText()).contains("february.csv").doesNotContain("january.csv");

        assertThat(rig.run("status").out()).contains("A file was refused: january.csv");
        Visitor clerk = new Visitor(site);
        clerk.signIn(Rig.PASSWORD);
        clerk.post("/refused/dismiss", "file=" + Visitor.field(clerk.get("/").body(), "file"));
        assertThat(clerk.get("/").body()).contains("january.csv").doesNotContain("february.csv");
        assertThat(rig.home.resolve("dead-letter/refused/february.csv")).exists();
    }

    @Test
    void aNotificationGivesAmountsTheReasonAndALink() {
        postTo("");
        rig.settings("approval: {batch-above: {MNT: 100}}");
        String site = rig.serve().url();
        rig.write("inbox/a.csv", FILE);

        JsonNode waiting = awaitPost(1);
        String batch = rig.newestBatch();
        assertThat(waiting.path("text").asText())
                .contains("above the limit of 100", "bills 1 invoice for 500.00 MNT")
                .endsWith(site + "/batches/" + batch);
        new Visitor(site).api("POST", "/api/batches/" + batch + "/approve", "");

        JsonNode finished = awaitPost(2);
        assertThat(finished.at("/items/0/text").asText()).isEqualTo(batch + ": 1 delivered for 500.00 MNT, 1 invalid");
        assertThat(finished.at("/items/1/text").asText()).contains("is not a number");
        assertThat(finished.at("/items/1/link").asText()).isEqualTo(site + "/documents/100000002");
    }

    @Test
    void slackGetsUsersTextAsText() {
        postTo(", format: slack");
        linkTo("https://billing.example.com/");
        rig.serveRoutes();
        rig.write("inbox/a.csv", FILE);

        assertThat(awaitPost(1).path("text").asText())
                .contains("&lt;!channel&gt;", "<https://billing.example.com/batches/")
                .doesNotContain("<!channel>");
    }

    @Test
    void teamsGetsAnAdaptiveCard() {
        postTo(", format: teams");
        linkTo("https://billing.example.com");
        rig.serveRoutes();
        rig.write("inbox/a.csv", FILE);

        JsonNode card = awaitPost(1).at("/attachments/0");

        assertThat(card.path("contentType").asText()).isEqualTo("application/vnd.microsoft.card.adaptive");
        assertThat(card.at("/content/body/0/inlines/0/text").asText()).contains("500.00 MNT");
        assertThat(card.at("/content/body/1/inlines/1/selectAction/url").asText())
                .isEqualTo("https://billing.example.com/documents/100000002");
    }

    @Test
    void anEmailIsSentWithALogin() throws Exception {
        GreenMail server = new GreenMail(ServerSetupTest.SMTP.dynamicPort());
        server.start();
        try {
            server.setUser("relay@example.com", "relay", "a&b{{c}}");
            rig.settings(
                    "notify: {email: {server: 'smtp://127.0.0.1:"
                            + server.getSmtp().getPort()
                            + "', from: relay@example.com, to: 'books+relay@example.com', username: relay, password: 'a&b{{c}}'}}");
            rig.serveRoutes();
            rig.write("inbox/a.csv", FILE.replace(",x", ",Müller"));

            Rig.eventually(() -> assertThat(server.getReceivedMessages()).hasSize(1));
            MimeMessage mail = server.getReceivedMessages()[0];
            assertThat(mail.getAllRecipients()[0]).hasToString("books+relay@example.com");
            assertThat(mail.getSubject()).contains("1 delivered for 500.00 MNT");
            assertThat(mail.getContent().toString()).contains("\"Müller\" is not a number");
            Rig.eventually(() ->
                    assertThat(rig.ledger().rows("SELECT announced FROM batch")).containsExactly("1"));
        } finally {
            server.stop();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{format: irc} | must be slack, teams",
                "{email: {server: mail.example.com}} | such as smtp://",
                "{url: 'https://example.com', email: {to: a@example.com}} | choose one of the two"
            })
    void aSettingThatCannotWorkIsRefused(String setting, String message) {
        assertThat(rig.settings("notify: " + setting).run("doctor").exits(2).err())
                .contains(message);
    }
}
