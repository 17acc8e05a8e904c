package org.invoicerelay.erasure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Visitor;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;

@StandIns({"billgate", "wisecp"})
class ErasureTest extends BothLedgers {
    private static final String HEADER =
            "provider,reference,customer_name,customer_tax_id,customer_phone,customer_email,address_line,address_subdistrict,address_district,address_province,address_postcode,description,unit_price,due_days\n";
    private static final List<String> PERSONAL =
            List.of("Zelda", "0105500000001", "021234567", "zelda@", "Quince Lane");
    private static final String ZELDA =
            "billgate,%s,Zelda Quill,0105500000001,021234567,zelda@example.com,9 Quince Lane,S,D,P,10120,Tea,%s,30\n";
    private static final String OTHER =
            "billgate,O,Otto Vane,0105500000002,029999999,otto@example.com,1 Oak Road,S,D,P,10120,Rice,7,30\n";

    private Running deliver() {
        Running server = rig.serve();
        rig.write(
                "inbox/a.csv",
                HEADER + ZELDA.formatted("A", 5) + ZELDA.formatted("B", "Zelda") + ZELDA.formatted("C", 6) + OTHER);
        rig.awaitBatches(1);
        return server;
    }

    /** Byte for byte, so that SQLite's free pages and log count too. */
    private List<String> placesWith(List<String> texts) throws IOException {
        List<String> places = new ArrayList<>();
        try (Stream<Path> files = Files.walk(rig.home)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(file -> !file.startsWith(rig.home.resolve("files"))
                            && !file.toString().matches(".*-(locks|shm)"))
                    .toList()) {
                String bytes = Files.readString(file, ISO_8859_1).toLowerCase(Locale.ROOT);
                if (texts.stream().anyMatch(text -> bytes.contains(text.toLowerCase(Locale.ROOT)))) {
                    places.add(rig.home.relativize(file).getName(0).toString().replace("-wal", ""));
                }
            }
        }
        for (String table : postgres
                ? rig.ledger().rows("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
                : List.<String>of()) {
            String rows = rig.ledger().rows("SELECT * FROM " + table).toString().toLowerCase(Locale.ROOT);
            if (texts.stream().anyMatch(text -> rows.contains(text.toLowerCase(Locale.ROOT)))) {
                places.add("ledger.db");
            }
        }
        return places;
    }

    private void assertCopiesAreStillRecognised() {
        rig.send(HEADER + ZELDA.formatted("A", "5.00") + ZELDA.formatted("C", 6).replace("Tea", "Milk"))
                .exits(1);
        assertThat(rig.column("status")).containsExactly("duplicate", "conflict");
        assertThat(rig.invoices("billgate")).hasSize(3);
    }

    @Test
    void oneCustomerGoesFromEveryFileAndTheOthersStay() throws IOException {
        Running server = deliver();
        Visitor person = new Visitor(server.url());
        person.signIn(Rig.PASSWORD);
        person.api("POST", "/api/customers", "provider,customer,customer_phone\nbillgate,Zelda Quill,021234567\n");
        assertThat(person.get("/search?reference=quill").body()).contains(">A<");
        assertThat(rig.run("erase", "zelda quill").exits(2).out())
                .contains("\"A\", \"B\", \"C\"")
                .doesNotContain("Otto");
        assertThat(placesWith(PERSONAL)).contains("ledger.db", "archive", "outbox", "dead-letter", "journal");

        rig.run("erase", "zelda quill", "--yes").exits(0);

        assertThat(person.get("/search?reference=quill").body()).doesNotContain(">A<");
        assertThat(person.get("/search?reference=era").body()).doesNotContain(">A<");
        assertThat(person.get("/receivables").body()).contains("(erased)", "11.00", "Otto Vane");
        assertThat(person.get("/documents/100000002").statusCode()).isEqualTo(200);
        server.stop();
        assertThat(placesWith(PERSONAL)).isEmpty();
        assertThat(placesWith(List.of("Oak Road"))).contains("ledger.db", "archive", "outbox", "journal");
        rig.run("doctor").exits(0);
        assertCopiesAreStillRecognised();
    }

    @Test
    void retentionKeepsWhatItKeptAndEraseAfterClearsTheRest() throws IOException {
        deliver().stop();
        rig.write("dead-letter/refused/old.csv", "Zelda");
        rig.editSettings(
                postgres ? "ledger: {" : "  inbox:",
                postgres ? "ledger: {retention: 1ms, " : "  ledger: {retention: 1ms}\n  inbox:");
        Running server = rig.serve();
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT request FROM history")).containsOnly("null"));
        server.stop();
        assertThat(placesWith(PERSONAL)).contains("ledger.db", "archive");

        rig.editSettings("retention", "erase-after");
        server = rig.serve();
        Rig.eventually(() -> assertThat(rig.home.resolve(".erased-up-to")).exists());
        server.stop();
        assertThat(placesWith(PERSONAL)).isEmpty();
        assertThat(placesWith(List.of("Otto"))).isEmpty();
        assertCopiesAreStillRecognised();
    }

    @Test
    void aLostLedgerIsRecoveredFromTheErasedJournal() throws IOException {
        assumeFalse(postgres);
        deliver().stop();
        rig.run("erase", "ZELDA@example.com", "--yes").exits(0);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(rig.home.resolve("ledger.db"))))
                .isEqualTo("rw-------");
        Files.delete(rig.home.resolve("ledger.db"));
        rig.run("ledger", "recover", "--offline").exits(0);
        assertThat(placesWith(PERSONAL)).isEmpty();
        assertCopiesAreStillRecognised();
    }

    @Test
    void aDoubtIsNotErasedAndAMentionOnlyOnRequest() {
        rig.fail(Script.Rule.of(Fault.DROP).atMost(1));
        rig.send(
                        "provider,reference,customer_id,currency,due_days,description,unit_price\nwisecp,A,22,TRY,9,Tea for Zelda,5\n")
                .exits(1);
        assertThat(rig.run("erase", "22", "--provider", "wisecp", "--yes")
                        .exits(2)
                        .err())
                .contains("still pending or in doubt");
        rig.run("resolve", "wisecp", "A", "--drop").exits(0);
        assertThat(rig.run("erase", "Zelda", "--yes").exits(1).out()).contains("--mentions: \"A\"");
        rig.run("erase", "Zelda", "--mentions", "--yes").exits(0);
        assertThat(rig.ledger().rows("SELECT * FROM document_source").toString())
                .doesNotContain("Zelda");
    }
}
