package org.invoicerelay.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.rig.Backup;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Accounts that a person connects, and that a refresh token keeps connected. */
@StandIns({"quickbooks", "xero"})
class ConnectionTest extends BothLedgers {
    private static final String SEED = "      refresh-token: sandbox-refresh-token\n";

    private Run send(String type, String reference) {
        return rig.send(Workload.csv(1, type).replace("N-0", reference));
    }

    private List<String> refreshes() {
        return List.copyOf(rig.requests).stream()
                .filter(request -> request.body().has("refresh_token"))
                .map(request -> request.body().path("refresh_token").asText())
                .toList();
    }

    /** Plays the person with the browser, who clicks this link on the consent page. */
    private Run connect(String account, String link) throws Exception {
        try (ServerSocket free = new ServerSocket(0)) {
            rig.write(
                    "relay.yaml",
                    rig.read("relay.yaml")
                            .replaceAll(" +redirect-url: .*\n", "")
                            .replace(
                                    "    " + account + ":\n",
                                    "    " + account + ":\n      redirect-url: http://localhost:" + free.getLocalPort()
                                            + "/back\n"));
        }
        Running connect = rig.start("account", "connect", account);
        Rig.eventually(() -> assertThat(connect.saidSoFar()).contains("paste"));
        String page = get(connect.saidSoFar().lines().toList().get(1)).body();
        String back = Pattern.compile("href=\"([^\"]+)\">" + link)
                .matcher(page)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .replace("&amp;", "&");
        assertThat(get(back.replace("state=", "state=0")).statusCode())
                .as("another state")
                .isEqualTo(400);
        assertThat(get(back).statusCode()).isEqualTo(200);
        return connect.result();
    }

    private static HttpResponse<String> get(String address) throws Exception {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(address)).build(), HttpResponse.BodyHandlers.ofString());
    }

    @ParameterizedTest
    @CsvSource({"xero,tenant-id", "quickbooks,realm-id"})
    void aPersonConnectsAndIsToldTheCompany(String type, String setting) throws Exception {
        rig.editSettings(SEED, "");
        String line = rig.read("relay.yaml")
                .lines()
                .filter(one -> one.contains(setting))
                .findFirst()
                .orElseThrow();
        assertThat(send(type, "A").exits(1).out()).contains("not connected yet", "account connect " + type);
        assertThat(connect(type, "Cancel").exits(2).err()).contains("access was not given (access_denied)");
        rig.editSettings(line, "      " + setting + ": '7'");
        assertThat(connect(type, "Allow").exits(2).err()).contains("but the " + setting + " of " + type + " is 7");
        rig.editSettings(setting + ": '7'", "# company");

        assertThat(connect(type, "Allow").exits(0).out())
                .contains("is connected", setting + ": \"" + line.replaceAll(".*: |'", "") + "\"");

        rig.editSettings("      # company", line);
        rig.run("replay", rig.lastBatch()).exits(0);
        assertThat(rig.invoices(type)).hasSize(1);
        assertThat(rig.ledger().rows("SELECT count(*) FROM act WHERE act = 'connected'"))
                .containsExactly("1");
    }

    @Test
    void processesThatRefreshAtOnceUseEachTokenOnce() {
        rig.sandbox.books("quickbooks").set("token-life", 1);
        send("quickbooks", "A").exits(0);
        rig.sandbox.books("quickbooks").set("token-life", 3600);
        Rig.eventually(() -> {
            List<Running> reads = Stream.generate(() -> rig.start("call", "quickbooks", "item.list"))
                    .limit(4)
                    .toList();
            assertThat(reads.stream().map(read -> read.result().exitCode())).containsOnly(0);
            assertThat(refreshes()).hasSizeGreaterThan(1);
        });

        assertThat(refreshes()).doesNotHaveDuplicates();
        send("quickbooks", "B").exits(0);
    }

    @Test
    void aRefreshWhoseReplyIsLostKeepsTheConnection() {
        rig.sandbox.books("xero").set("token-life", 1);
        send("xero", "A").exits(0);
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY).on("oauth/token").readsToo().atMost(1));

        Rig.eventually(() -> {
            rig.run("call", "xero", "account.list");
            assertThat(rig.sandbox.script().struck()).containsEntry(Fault.LOSE_REPLY, 1);
        });

        send("xero", "B").exits(0);
        assertThat(refreshes()).containsOnlyOnce("sandbox-refresh-token");
    }

    @Test
    void aRevokedConnectionPausesTheAccountUntilItIsConnectedAgain() throws Exception {
        send("xero", "A").exits(0);
        rig.sandbox.books("xero").set("revoked", true);
        rig.serveRoutes();

        rig.write("inbox/more.csv", Workload.csv(3, "xero"));

        Rig.eventually(
                () -> assertThat(rig.run("status").out()).contains("expired or was revoked", "account connect xero"));
        connect("xero", "Allow").exits(0);
        rig.awaitBatches(2);
        assertThat(rig.column("status")).containsOnly("delivered");
    }

    @Test
    void noTokenIsReadableAnywhereAndALostKeySaysWhatToDo() throws Exception {
        String said = send("xero", "A").exits(0).toString()
                + rig.run("doctor", "--verbose")
                + rig.run("status", "A", "--json");
        rig.editSettings(SEED, "");
        try (Stream<Path> files = Files.walk(rig.home)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                said += Files.readString(file, StandardCharsets.ISO_8859_1);
            }
        }
        assertThat(said + rig.ledger().rows("SELECT * FROM secret"))
                .doesNotContainPattern("refresh\\.\\d|access\\.[0-9a-f]{8}|sandbox-refresh");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(rig.home.resolve("secret-key"))))
                .isEqualTo("rw-------");
        String key = rig.read("secret-key").strip();
        Files.delete(rig.home.resolve("secret-key"));

        assertThat(send("xero", "B").exits(1).out())
                .contains("cannot be decrypted", "secret-key", "account connect xero");

        rig.editSettings("relay:\n", "relay:\n  secret-key: '" + key + "'\n");
        rig.run("replay", rig.lastBatch()).exits(0);
    }

    @Test
    void theConnectionFollowsANewNameButNotANewTokenAddress() {
        send("xero", "A").exits(0);
        rig.editSettings(SEED, "");
        rig.editSettings("    xero:\n", "    books:\n      type: xero\n");
        rig.run("account", "rename", "xero", "books").exits(0);
        rig.run("call", "books", "account.list").exits(0);

        rig.editSettings("/xero/oauth/token", "/quickbooks/oauth/token");

        assertThat(rig.run("call", "books", "account.list").exits(1).err()).contains("another client-id or token-url");
        assertThat(refreshes()).hasSize(1);
    }

    @Test
    void aRestoredBackupIsConnectedAgainAndThenRecovered() throws Exception {
        rig.sandbox.books("quickbooks").set("token-life", 1);
        send("quickbooks", "A").exits(0);
        Backup backup = Backup.of(rig);
        Rig.eventually(() -> {
            send("quickbooks", "B");
            rig.run("call", "quickbooks", "item.list");
            assertThat(refreshes()).hasSizeGreaterThan(2);
        });
        rig.sandbox.books("quickbooks").set("token-life", 3600);
        backup.restore();

        assertThat(rig.run("ledger", "recover").toString()).contains("account connect quickbooks");
        connect("quickbooks", "Allow").exits(0);
        rig.run("ledger", "recover").exits(0);

        send("quickbooks", "B").exits(0);
        assertThat(rig.invoices("quickbooks")).hasSize(2);
    }

    @Test
    void aTokenMayGoUnderAnotherPrefix() {
        rig.override("mappings/xero/provider.yaml", "  scope:", "  prefix: 'Token '\n  scope:");

        rig.run("call", "xero", "account.list");

        assertThat(rig.requests.get(1).header("Authorization")).startsWith("Token access.");
    }

    @Test
    void theConnectionMovesWithTheLedger() {
        assumeFalse(rig.isOnPostgres());
        send("xero", "A").exits(0);
        rig.usePostgres().editSettings(SEED, "");

        rig.run("ledger", "move").exits(0);

        send("xero", "B").exits(0);
    }

    @Test
    void serveRenewsAConnectionThatHasBeenIdleForAWeek() {
        send("xero", "A").exits(0);
        for (int days : List.of(6, 8)) {
            rig.requests.clear();
            try (Relay relay = new Relay(new Home(rig.home), Clock.offset(Clock.systemUTC(), Duration.ofDays(days)));
                    Engine engine = Engine.start(
                            relay,
                            relay.accounts().only(account -> account.name().equals("xero")),
                            Engine.Mode.ASK)) {
                engine.deliveries().refreshIdleConnections();
            }
            assertThat(refreshes()).hasSize(days == 6 ? 0 : 1);
        }
        rig.override("routes/connections.yaml", "delay: 60000", "delay: 0");
        rig.serveRoutes();
        Rig.eventually(() ->
                assertThat(refreshes()).as("the account that was only seeded").contains("sandbox-refresh-token"));
    }
}
