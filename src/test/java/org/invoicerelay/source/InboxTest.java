package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.camel.component.file.GenericFile;
import org.invoicerelay.app.Relay;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.invoicerelay.settings.Home;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@StandIns("byl")
class InboxTest extends RigTest {
    private static final String BATCH = "provider,reference,description,unit_price\nbyl,A,Tea,5\nbyl,B,Rice,x7\n";

    @Test
    void aDroppedFileIsArchivedAndItsCorrectedDeadLettersDeliverJustThose() {
        rig.serveRoutes();
        rig.write("inbox/ตุลาคม a${body}.csv", BATCH);
        rig.awaitBatches(1);
        assertThat(rig.home.resolve("archive/" + rig.lastBatch()))
                .isDirectoryContaining(file -> file.getFileName().toString().endsWith("a${body}.csv"));
        String deadLetters = rig.read("dead-letter/" + rig.lastBatch() + ".csv");
        assertThat(deadLetters)
                .startsWith(
                        "\ufeffprovider,reference,description,unit_price,relay_status,relay_message,relay_reading\r\nbyl,B,Rice,x7,invalid,");

        rig.write("inbox/again.csv", deadLetters.replace(",x7,", ",7,"));

        rig.awaitBatches(2);
        assertThat(rig.column("status")).containsExactly("delivered");
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactly(5, 7);
    }

    @Test
    void anUnreadableFileIsKeptWithItsReasonAndLeftoversAreLeftAlone() {
        List<Path> leftovers = Stream.of("~$book.xlsx", "big.csv.part", ".hidden.csv")
                .map(name -> rig.write("inbox/" + name, BATCH))
                .toList();
        rig.write("inbox/scan.csv", "%PDF-1.7");
        rig.write("inbox/nonesuch/a.csv", BATCH);

        rig.serveRoutes();

        Rig.eventually(() -> assertThat(rig.read("dead-letter/refused/scan.csv.error.txt")
                        + rig.read("dead-letter/refused/a.csv.error.txt"))
                .contains("this is a PDF", "there is no profile"));
        Rig.eventually(
                () -> assertThat(rig.read("dead-letter/refused/scan.csv")).isEqualTo("%PDF-1.7"));
        assertThat(leftovers).allMatch(Files::exists);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void aSubfolderNamesTheProfile() {
        rig.write("profiles/shop.yaml", "{columns: {reference: No, unit_price: Sum}, defaults: {provider: byl}}");
        rig.write("inbox/shop/a.csv", "No,Sum\n1,9\n");

        rig.serveRoutes();

        rig.awaitBatches(1);
        assertThat(rig.column("total")).containsExactly("9.00");
    }

    @Test
    void aFileThatACrashLeftStoredButNotArchivedIsNotStoredAgain() {
        Path taken = rig.write("inbox/.taken/1-ticket/a.csv", BATCH);
        try (Relay relay = new Relay(new Home(rig.home), Clock.systemUTC())) {
            relay.intake().storeFile("inbox", "1-ticket", taken, "a.csv", Profile.none());
        }

        rig.serveRoutes();

        rig.awaitBatches(1);
        Rig.eventually(() -> assertThat(rig.home.resolve("archive/" + rig.lastBatch() + "/a.csv"))
                .exists());
        assertThat(rig.run("status", "--json").jsonLines()).hasSize(1);
    }

    @Test
    void aFileIsWholeOnlyOnceItHasStoppedGrowing() {
        Instant[] now = {Instant.EPOCH};
        Arrivals<File> arrivals =
                new Arrivals<>(Duration.ofSeconds(3), ((InstantSource) () -> now[0]).withZone(ZoneOffset.UTC));
        GenericFile<File> file = new GenericFile<>();
        file.setFileName("a.csv");
        file.setFileNameOnly("a.csv");

        List<Boolean> taken = LongStream.of(10, 20, 30, 30, 30)
                .mapToObj(size -> {
                    now[0] = now[0].plusSeconds(2);
                    file.setFileLength(size);
                    return arrivals.accept(file);
                })
                .toList();

        assertThat(taken).containsExactly(false, false, false, false, true);
    }

    @ParameterizedTest
    @CsvSource({
        "'a,16', UTF-8, 30",
        "'a,1602\n', UTF-8, 3",
        "'a,1602\n', UTF-16LE, 3",
        "'a,16', UTF-16LE, 30",
        "PK.workbook, UTF-8, 3"
    })
    void aFileThatEndsInsideALineWaitsTenTimesAsLong(String text, String charset, int seconds) throws IOException {
        Instant[] now = {Instant.EPOCH};
        Arrivals<File> arrivals =
                new Arrivals<>(Duration.ofSeconds(3), ((InstantSource) () -> now[0]).withZone(ZoneOffset.UTC));
        GenericFile<File> file = new GenericFile<>();
        file.setFile(
                Files.write(rig.home.resolve("a.csv"), text.getBytes(charset)).toFile());
        file.setFileName("a.csv");
        file.setFileNameOnly("a.csv");
        file.setFileLength(file.getFile().length());
        while (!arrivals.accept(file)) {
            now[0] = now[0].plusSeconds(1);
        }
        assertThat(now[0].getEpochSecond()).isEqualTo(seconds);
    }

    @Test
    void aFileThatGrowsAfterItWasTakenIsReportedAndWhatHasNotLeftIsWithdrawn() throws IOException {
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        rig.serveRoutes();
        try (Writer stalling = Files.newBufferedWriter(rig.home.resolve("inbox/a.csv"))) {
            stalling.append("provider,reference,description,unit_price\nbyl,A,Tea,16")
                    .flush();
            Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());
            stalling.append("02\n");
        }
        Rig.eventually(() -> assertThat(rig.statuses("A")).containsExactly("withdrawn"));
        String whole = "archive/" + rig.newestBatch() + "/a.csv";
        assertThat(rig.run("status").out()).contains("went on being written", whole);

        rig.sandbox.script().clear();
        rig.write("inbox/a.csv", rig.read(whole));
        rig.awaitBatches(2);
        assertThat(rig.invoices("byl"))
                .extracting(invoice -> invoice.path("amount").asInt())
                .containsExactly(1602);
        assertThat(rig.run("status").out()).doesNotContain("went on being written");
    }
}
