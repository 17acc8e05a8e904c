package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.FakeApi.csv;
import static org.invoicerelay.rig.FakeApi.json;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.invoicerelay.app.Relay;
import org.invoicerelay.payment.Webhooks;
import org.invoicerelay.rig.FakeApi;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Answer;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Providers that are data alone. */
@StandIns({})
class DeclaredPartsTest extends RigTest {
    private static final Answer MADE = json(201, "{'id': 7, 'sum': 12.50}");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{header: X-Token, prefix: 'Key '} |                | X-Token       | Key s3cret-key-1",
                "bearer                            |                | Authorization | Bearer s3cret-key-1",
                "basic                             | username: anna | Authorization | Basic YW5uYTpzM2NyZXQta2V5LTE=",
                "basic                             |                | Authorization | Basic czNjcmV0LWtleS0xOg=="
            },
            quoteCharacter = '`')
    void theKeyTravelsAsDeclaredAndNoEchoOfItIsKept(String auth, String setting, String header, String value) {
        FakeApi api = new FakeApi(rig, request -> json(422, "{'message': 'you sent " + request.header(header) + "'}"))
                .declare("auth: " + auth + "\nheaders: {X-Tenant: 't-{tenant}'}\nsettings: {tenant: {default: 5}}", "")
                .account(requireNonNullElse(setting, ""));

        rig.send(csv("A")).exits(1);

        assertThat(api.seen.get(0).header(header)).isEqualTo(value);
        assertThat(api.seen.get(0).header("X-Tenant")).isEqualTo("t-5");
        assertThat(rig.column("message").get(0)).endsWith(" [secret]");
    }

    @Test
    void aFormCarriesTheKeyInAFieldAndExactAmounts() {
        FakeApi api = new FakeApi(rig, request -> MADE)
                .declare("auth: {field: key}\nbody: form", "")
                .account("")
                .template(
                        "request",
                        "{\"body\": {\"no\": .reference, \"sum\": string(.total), \"lines\": [for (.lines) {\"cents\": .amount_minor, \"price\": .unit_price}]}}");

        rig.send(csv("A&b=Ө 1")).exits(0);

        assertThat(api.seen.get(0).header("Content-Type")).startsWith("application/x-www-form-urlencoded");
        assertThat(api.seen.get(0).text())
                .isEqualTo(
                        "key=s3cret-key-1&no=A%26b%3D%D3%A8%201&sum=12.50&lines%5B0%5D%5Bcents%5D=1250&lines%5B0%5D%5Bprice%5D=12.50");
    }

    @Test
    void anExpiredTokenIsRenewedWithoutASecondBillAndIsStoredNowhere() throws IOException {
        AtomicInteger tokens = new AtomicInteger();
        List<String> billed = new CopyOnWriteArrayList<>();
        FakeApi api = new FakeApi(rig, request -> {
                    if (request.call().equals("POST /token")) {
                        return json(
                                200,
                                "{'access_token': 'tok-0000-" + tokens.incrementAndGet() + "', 'expires_in': 3600}");
                    }
                    String shown = request.header("Authorization");
                    if (!shown.endsWith("-" + (billed.size() / 2 + 1))) {
                        return json(401, "{'message': '" + shown + " has expired'}");
                    }
                    billed.add(request.json().path("no").asText());
                    return json(201, "{'id': " + billed.size() + ", 'echo': '" + shown + "'}");
                })
                .declare("auth: {oauth2: /token, scope: bills}", "")
                .account("client-id: shop, max-in-flight: 1");

        rig.send(csv("A", "B", "C", "D", "E")).exits(0);

        assertThat(billed).containsExactlyInAnyOrder("A", "B", "C", "D", "E");
        assertThat(tokens).hasValue(3);
        assertThat(api.seen.get(0).text()).isEqualTo("grant_type=client_credentials&scope=bills");
        assertThat(api.seen.get(0).header("Authorization")).isEqualTo("Basic c2hvcDpzM2NyZXQta2V5LTE=");
        try (Stream<Path> files = Files.walk(rig.home)) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .doesNotContain("tok-0000"));
        }
    }

    @Test
    void aClientsIdAndSecretAreFormEncodedBeforeTheyBecomeBasicCredentials() {
        FakeApi api = new FakeApi(rig, request -> json(200, "{'access_token': 'tok-0000', 'id': 1}"))
                .declare("auth: {oauth2: /token}", "")
                .account("client-id: 'shop:1'");
        rig.editSettings("s3cret-key-1", "'a+b/c=d-1234'");

        rig.send(csv("A")).exits(0);

        assertThat(new String(
                        Base64.getDecoder()
                                .decode(api.seen.get(0).header("Authorization").substring(6)),
                        UTF_8))
                .isEqualTo("shop%3A1:a%2Bb%2Fc%3Dd-1234");
    }

    @Test
    void aRefusedClientSendsNoDocumentAndLeavesNoDoubt() {
        FakeApi api = new FakeApi(rig, request -> json(401, "{'error': 'invalid_client'}"))
                .declare("auth: {oauth2: /token, client: body}", "")
                .account("client-id: shop");

        rig.send(csv("A", "B")).exits(1);

        assertThat(api.calls()).containsOnly("POST /token");
        assertThat(rig.column("status")).containsOnly("failed");
        assertThat(rig.column("message").get(0)).contains("refuses the account", "invalid_client");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "200 | {'fault': {'code': 'BAD', 'text': 'no such payer'}} | rejected  | BAD: no such payer",
                "200 | {'fault': {'code': 'BUSY'}}                         | failed    | gave up after 2 attempts",
                "200 | {'fault': {'code': 'KEY_GONE'}}                     | failed    | refuses the account",
                "409 | {'id': 7}                                           | delivered | ``",
                "400 | {'message': 'gateway timed out', 'was': 9}          | in_doubt  | its id is 9",
                "200 | {'id': 7, 'error': 'half done'}                     | in_doubt  | no error rule covers",
                "200 | {'fault': {'code': 'NEW'}}                          | in_doubt  | unreadable reply",
                "500 | {}                                                  | in_doubt  | HTTP 500",
                "422 | {}                                                  | rejected  | HTTP 422"
            })
    void errorRulesGiveEachVerdictAndTheUnlistedFallsOnTheSafeSide(
            int status, String body, String outcome, String words) {
        new FakeApi(rig, request -> json(status, body)).declare("""
                errors:
                  - {when: {/fault/code: BAD}, verdict: rejected, message: '{/fault/code}: {/fault/text}'}
                  - {status: 2xx, when: {/fault/code: [BUSY, LOCKED]}, verdict: not_taken, wait: 10ms}
                  - {when: {/code or /fault/code: KEY_*}, verdict: account_refused}
                  - {status: 409, when: {/id: present}, verdict: accepted}
                  - {matches: timed out, verdict: unknown, id: /was}""", "").account("max-attempts: 2");

        rig.send(csv("A"));

        assertThat(rig.column("status")).containsExactly(outcome);
        assertThat(rig.column("message").get(0)).contains(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{get: invoice.find}                                               | {'id': 7, 'no': 'A', 'sum': 12.5}  | delivered | 1",
                "{get: invoice.find, proves: absence}                              | {'id': 7, 'no': 'A', 'sum': 99}    | in_doubt  | 1",
                "{get: invoice.find}                                               | ``                                 | in_doubt  | 1",
                "{get: invoice.find, proves: absence}                              | ``                                 | delivered | 2",
                "{list: invoice.list, with: {no: '{reference}'}}                   | {'id': 7, 'no': 'A', 'sum': 12.5}  | delivered | 1",
                "{list: invoice.list, proves: absence}                             | {'id': 7, 'sum': 12.5}             | in_doubt  | 1",
                "{list: invoice.list, proves: absence}                             | {'id': 7, 'no': 'AB', 'sum': 12.5} | delivered | 2"
            })
    void aLookUpProvesOnlyWhatItSays(String lookUp, String there, String outcome, int posts) {
        AtomicInteger posted = new AtomicInteger();
        new FakeApi(rig, request -> switch (request.call()) {
                    case "POST /bills" -> posted.incrementAndGet() == 1 ? FakeApi.LOST : json(201, "{'id': 8}");
                    case "GET /bills" -> json(200, "[" + there + "]");
                    default -> there.isEmpty() ? json(404, "{}") : json(200, there);
                })
                .declare("", """
                  look-up: %s
                invoice.find: {kind: read, call: 'GET /by-no/{id}', reply: reply.jslt}
                invoice.list: {kind: read, call: GET /bills, reply: reply.jslt, items: ''}""".formatted(lookUp))
                .account("");

        rig.send(csv("A"));

        assertThat(rig.column("status")).containsExactly(outcome);
        assertThat(posted).hasValue(posts);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{page: at, first: 0, size: n, largest: 2}      | at=0&n=2;at=1&n=2;at=2&n=2",
                "{offset: at, total: /count}                    | at=0;at=2",
                "{cursor: at, next: /next}                      | ;at=c2",
                "{cursor: at, more: /more, size: n, largest: 2} | n=2;at=2&n=2"
            })
    void aListIsReadToItsEnd(String paging, String queries) {
        List<String> pages = List.of(
                "{'bills': [{'id': 1}, {'id': 2}], 'count': 3, 'next': 'c2', 'more': true}",
                "{'bills': [{'id': 3}], 'count': 3, 'next': null, 'more': false}",
                "{'bills': []}");
        AtomicInteger asked = new AtomicInteger();
        FakeApi api = new FakeApi(rig, request -> json(200, pages.get(asked.getAndIncrement())))
                .declare(
                        "paging: " + paging,
                        "invoice.list: {kind: read, call: GET /bills, reply: reply.jslt, items: /bills}")
                .account("");

        assertThat(rig.run("call", "acme", "invoice.list").exits(0).jsonLines()).hasSize(3);
        assertThat(api.seen).extracting(FakeApi.Seen::query).containsExactly(queries.split(";"));
    }

    @Test
    void aSignedWebhookMarksThePayment() throws Exception {
        new FakeApi(rig, request -> MADE)
                .template("event", "{\"id\": .bill, \"payment_status\": \"paid\"}")
                .declare(
                        "webhook: {header: X-Sig, prefix: 'v1=', encoding: base64, invoice: /data, reply: event.jslt, when: {/type: bill.paid}}",
                        "")
                .account("webhook-secret: hook");
        rig.send(csv("A")).exits(0);
        byte[] event = "{\"type\": \"bill.paid\", \"data\": {\"bill\": 7}}".getBytes(UTF_8);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("hook".getBytes(UTF_8), "HmacSHA256"));
        String signature = "v1=" + Base64.getEncoder().encodeToString(mac.doFinal(event));

        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            Webhooks webhooks = new Webhooks(relay.accounts(), relay.ledger());
            assertThat(webhooks.receive("acme", header -> signature.toLowerCase(Locale.ROOT), event))
                    .isEqualTo(Webhooks.Reception.UNSIGNED);
            assertThat(webhooks.receive("acme", Map.of("X-Sig", signature)::get, event))
                    .isEqualTo(Webhooks.Reception.ACCEPTED);
        }
        assertThat(rig.run("status", "A", "--json").out()).contains("\"payment_status\":\"paid\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ".description                              | 2,5,,,    | no amount",
                ".unit_price                               | 2,5,,,    | no quantity",
                ".unit_price, .quantity                    | 2,5,1,,   | no discount",
                ".amount                                   | 2,5,1,7,  | no tax",
                ".amount, .tax_rate                        | 2,5,,7,yes| the tax twice",
                ".amount                                   | 2,5,,7,yes| ''",
                ".unit_price, .quantity, .discount, .tax   | 2,5,1,7,  | ''",
                ".total_minor                              | 2,5,1,7,  | ''"
            })
    void aTemplateThatWouldDropPartOfTheBillMakesItInvalid(String fields, String cells, String words) {
        new FakeApi(rig, request -> MADE)
                .declare("", "")
                .account("")
                .template("request", "{\"body\": {\"rows\": [for (.lines) [" + fields + "]]}}");

        Run check = rig.run(
                "check",
                rig.file(
                        "provider,reference,description,quantity,unit_price,discount_amount,tax_rate,tax_included\nacme,A,Tea,"
                                + cells + "\n"));

        assertThat(check.exits(words.isEmpty() ? 0 : 1).out()).contains(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "auth: {heder: X}                       | ``                                      | line 2: unknown setting \"heder\"; the nearest is header",
                "auth: baerer                           | ``                                      | line 2: auth is \"baerer\", not one of bearer, basic; the nearest is bearer",
                "errors: [{status: 4x, verdict: unknown}] | ``                                    | line 3: \"4x\" is no status",
                "``                                     | `  idempotancy: {}`                     | line 10: unknown setting \"idempotancy\"; the nearest is idempotency",
                "``                                     | `  idempotency: {header: K}`            | line 10: idempotency needs kept",
                "``                                     | `  idempotency: {header: K, kept: 24}`  | line 10: kept is \"24\", which does not fit",
                "``                                     | `  read-by: invoice.get`                | line 10: \"invoice.get\" is no operation",
                "``                                     | `  requires: [customer_nam]`            | line 10: there is no column \"customer_nam\"; the nearest is customer_name",
                "``                                     | a.get: {call: GET /a, reply: repl.jslt} | line 10: there is no file \"repl.jslt\"; the nearest is reply.jslt"
            })
    void aMistakeNamesFileLineAndNearestKey(String top, String operation, String words) {
        new FakeApi(rig, request -> MADE).declare(top, operation);

        assertThat(rig.run("check", rig.file(csv("A"))).exits(2).err())
                .startsWith("mappings/acme/provider.yaml " + words);
    }
}
