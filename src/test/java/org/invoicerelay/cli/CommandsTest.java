package org.invoicerelay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Run;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Sandbox;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest extends RigTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "demo", "init", "check", "send", "serve", "status", "replay", "resolve", "call", "sync", "doctor",
                "sandbox", "profile", "ledger"
            })
    void everyCommandHasHelp(String command) {
        assertThat(rig.run(command, "--help").exits(0).out()).contains("Usage: invoice-relay " + command, "--home");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            project-id: 1    | projekt-id: 1               | unknown setting relay.providers.byl.projekt-id; the nearest is relay.providers.byl.project-id
            timeout: 10s     | timeout: soon               | timeout is "soon", not a time
            http://127.0.0.1 | http://billing.invalid      | uses plain http beyond this machine
            sandbox-key      | ${RELAY_TEST_UNSET}         | needs the variable RELAY_TEST_UNSET
            project-id: 1    | type: bil                   | is "bil", not one of
            sandbox-key      | "sandbox-key                | not valid YAML
            """)
    void aMistakeInTheSettingsIsNamed(String from, String to, String message) {
        rig.editSettings(from, to);

        assertThat(rig.send(Workload.csv(1, "byl")).exits(2).err())
                .contains(message)
                .doesNotContain(Sandbox.KEY)
                .hasLineCount(1);
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void initWritesSettingsThatLoadAndKeepsExistingOnes() throws IOException {
        Files.delete(rig.home.resolve("relay.yaml"));
        rig.run("init").exits(0);
        assertThat(rig.send(Workload.csv(1, "byl")).exits(2).err()).contains("has no account");
        rig.run("check", rig.file(Workload.csv(1, "byl"))).exits(0);

        rig.run("init", "--sandbox", Integer.toString(rig.sandbox.port())).exits(0);
        assertThat(rig.read("relay.yaml")).doesNotContain(Sandbox.KEY);

        Files.delete(rig.home.resolve("relay.yaml"));
        rig.run("init", "--sandbox", Integer.toString(rig.sandbox.port())).exits(0);
        rig.send(Workload.csv(1, Workload.types())).exits(0);
    }

    @Test
    void checkSaysWhatItDecidedAndStoresNothing() {
        Run run = rig.run(
                        "check",
                        rig.file("October\nreference;due date;unit_price;colour\nA;24/01/2027;1,5;red\n"),
                        "--set",
                        "provider=byl")
                .exits(0);

        assertThat(run.out())
                .contains(
                        "charset: UTF-8",
                        "separator: ;",
                        "header row: 2",
                        "decimal separator: ,",
                        "dates: day first",
                        "profile: none",
                        "ignored columns: colour",
                        "1.50 MNT");
        assertThat(rig.home.resolve("ledger.db")).doesNotExist();
    }

    @Test
    void callPagesAListToItsEndAsJsonOrCsv() throws IOException {
        rig.send(Workload.csv(230, "bazarbay")).exits(0);

        assertThat(rig.run("call", "bazarbay", "recurring.list").exits(0).jsonLines())
                .hasSize(230)
                .doesNotHaveDuplicates();
        assertThat(Sheet.column(
                        Sheet.parse(rig.run("call", "bazarbay", "recurring.list", "--csv")
                                .exits(0)
                                .out()),
                        "amount"))
                .containsExactlyInAnyOrderElementsOf(IntStream.range(100, 330)
                        .mapToObj(amount -> amount + ".00")
                        .toList());
        assertThat(rig.run("call", "bazarbay", "recurring.get", "id:9").exits(1).err())
                .contains("has no recurring 9");
    }

    @Test
    void callRepeatsAReadThatFails() {
        rig.fail(Script.Rule.of(Fault.ERROR_BEFORE).readsToo().atMost(2));

        rig.run("call", "billgate", "token.check").exits(0);

        assertThat(rig.requests).hasSize(3);
    }

    @Test
    void callNeverRepeatsAChangeOfKey() {
        rig.fail(Script.Rule.of(Fault.LOSE_REPLY));

        rig.run("call", "billgate", "token.create", "--yes").exits(1);

        assertThat(rig.requests).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            call billgate token.revoke                  | add --yes
            call billgate token.create                  | add --yes
            call billgate invoice.delete id:1           | goes through the ledger
            call billgate invoice.get                   | needs a TARGET
            call billgate invoice.get INV-9             | is no invoice that was delivered
            call billgate invoice.get id:..             | cannot be part of a path
            call billgate invoice.list --param statsu=x | the nearest is status
            call bilgate invoice.list                   | the nearest is billgate
            status nothing                              | no reference or batch
            replay nothing                              | there is no batch
            resolve wisecp A                            | either --delivered ID or --resend
            send missing.csv                            | there is no such file
            sned                                        | Did you mean send?
            stauts                                      | Did you mean status?
            ledger recvoer                              | Did you mean recover?
            status --jsno                               | Did you mean --json?
            frobnicate                                  | no command "frobnicate"; see
            help aprove                                 | Did you mean approve?
            """)
    void misuseIsRefusedBeforeAnyRequest(String command, String message) {
        assertThat(rig.run(command.split(" ")).exits(2).err()).contains(message).doesNotContain("\tat ");
        assertThat(rig.requests).isEmpty();
    }

    @Test
    void doctorTestsEachKeyWithoutCreatingAnything() {
        assertThat(rig.run("doctor").exits(0).out())
                .contains("ok      ledger", "ok      account byl")
                .doesNotContain("FAILED");

        rig.addAccount("old", "navixy", "api-key: expired, currency: EUR");

        assertThat(rig.run("doctor").exits(1).out())
                .contains("FAILED  account old: Navixy error 4", "ok      account navixy");
        assertThat(Workload.types()).allMatch(type -> rig.invoices(type).isEmpty());
    }

    @Test
    void theProgressBarIsDrawnOnATerminal() {
        rig.sandbox.script().delay(Duration.ofMillis(100));
        StringWriter err = new StringWriter();

        InvoiceRelay.run(
                new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(err), true, new StopSignal()),
                "send",
                rig.file(Workload.csv(30, "byl")),
                "--home",
                rig.home.toString());

        assertThat(err.toString()).containsPattern("\r\\[#+\\.*] \\d+ of 30");
    }

    @Test
    void helpExplainsACommandAndCompletionKnowsThem() throws IOException, InterruptedException {
        assertThat(rig.run("help", "ledger", "recover").exits(0).out())
                .contains("Usage: invoice-relay ledger recover", "--offline");
        Path script = rig.write("completion.sh", rig.run("completion").exits(0).out());
        Process bash = new ProcessBuilder(
                        "bash",
                        "-c",
                        "source \"$0\"; COMP_WORDS=(invoice-relay appr); COMP_LINE='invoice-relay appr'; COMP_CWORD=1; _complete_invoice-relay; echo ${COMPREPLY[*]}",
                        script.toString())
                .start();
        assertThat(bash.inputReader(UTF_8).readLine()).isEqualTo("approve");
        assertThat(bash.waitFor()).isZero();
    }
}
