package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.server.channel.ChannelSession;
import org.apache.sshd.server.command.Command;
import org.apache.sshd.server.session.ServerSession;
import org.apache.sshd.server.shell.InvertedShellWrapper;
import org.apache.sshd.server.shell.ProcessShell;
import org.apache.sshd.server.subsystem.SubsystemFactory;
import org.apache.sshd.sftp.server.FileHandle;
import org.apache.sshd.sftp.server.Handle;
import org.apache.sshd.sftp.server.SftpEventListener;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.invoicerelay.demo.LocalSftp;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.StandIns;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.sandbox.Fault;
import org.invoicerelay.sandbox.Script;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@StandIns({"byl", "wisecp"})
class SftpSourceTest extends RigTest {
    private static final String BATCH = "provider,reference,description,unit_price\nbyl,A,Tea,5\nbyl,B,Rice,x\n";
    private static final String PASSWORD = "p&ss {{word}}+";

    private LocalSftp sftp;

    @BeforeEach
    void startServer() throws Exception {
        sftp = new LocalSftp(rig.home.resolve("remote"), PASSWORD);
        rig.write("known_hosts", sftp.knownHost());
        rig.write("remote/out/.keep", "");
        rig.settings("""
                sources:
                  partner:
                    type: sftp
                    host: 127.0.0.1
                    port: %d
                    username: relay
                    password: '%s'
                    known-hosts: known_hosts
                    directory: /out
                    results-directory: /results
                    poll-interval: 150ms
                    quiet-time: 100ms
                """.formatted(sftp.server().getPort(), PASSWORD));
    }

    @AfterEach
    void stopServer() throws IOException {
        rig.close();
        sftp.close();
    }

    private void assertTakenOnce(String name) {
        rig.awaitBatches(1);
        Path results = rig.home.resolve("remote/results/" + rig.lastBatch());
        Rig.eventually(() -> {
            assertThat(results.toFile().list())
                    .containsExactlyInAnyOrder("results.csv", "receipts.jsonl", "dead-letter.csv", "summary.json");
            assertThat(rig.home.resolve("remote/out").resolve(name)).doesNotExist();
        });
        assertThat(Sheet.column(Sheet.read(results.resolve("results.csv")), "status"))
                .containsExactly("delivered", "invalid");
        assertThat(rig.home.resolve("remote/out/processed/" + rig.lastBatch())).isNotEmptyDirectory();
        assertThat(rig.run("status", "--json").jsonLines()).hasSize(1);
        assertThat(rig.invoices("byl")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.csv", "счёт a${body} {{x}}.csv"})
    void takesAFileMovesItAsideAndSendsResultsBack(String name) {
        rig.write("remote/out/" + name, BATCH);

        rig.serveRoutes();

        assertTakenOnce(name);
        assertThat(rig.home.resolve("archive/" + rig.lastBatch() + "/" + name)).hasContent(BATCH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"download", "move", "upload", "rename"})
    void aConnectionThatDropsAtAnyStepLosesAndRepeatsNothing(String step) {
        AtomicInteger drops = new AtomicInteger();
        listen(new SftpEventListener() {
            private void reach(String reached, ServerSession session) throws IOException {
                if (reached.equals(step) && drops.incrementAndGet() <= 2) {
                    session.close(true);
                    throw new IOException("dropped");
                }
            }

            @Override
            public void reading(
                    ServerSession session,
                    String name,
                    FileHandle handle,
                    long offset,
                    byte[] data,
                    int start,
                    int length)
                    throws IOException {
                reach("download", session);
            }

            @Override
            public void writing(
                    ServerSession session,
                    String name,
                    FileHandle handle,
                    long offset,
                    byte[] data,
                    int start,
                    int length)
                    throws IOException {
                reach("upload", session);
            }

            @Override
            public void moving(ServerSession session, Path from, Path to, Collection<CopyOption> options)
                    throws IOException {
                reach(to.toString().contains("processed") ? "move" : "rename", session);
            }
        });
        rig.write("remote/out/a.csv", BATCH);

        rig.serveRoutes();

        assertTakenOnce("a.csv");
        assertThat(drops).hasValueGreaterThan(2);
    }

    @Test
    void signsInWithAKeyAndWaitsForTheDoneFile() throws Exception {
        KeyPair key = KeyPairGenerator.getInstance("RSA").generateKeyPair();
        try (OutputStream out = Files.newOutputStream(rig.home.resolve("id"))) {
            OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(key, "", null, out);
        }
        sftp.server().setPublickeyAuthenticator((user, offered, session) -> offered.equals(key.getPublic()));
        rig.editSettings("password: '" + PASSWORD + "'", "private-key: id\n      done-file: true");
        rig.write("remote/out/early.csv", BATCH.replace(",A,", ",EARLY,"));
        rig.write("remote/out/a.csv", BATCH);
        rig.write("remote/out/a.csv.done", "");

        rig.serveRoutes();

        assertTakenOnce("a.csv");
        assertThat(rig.home.resolve("remote/out/early.csv")).exists();
    }

    @Test
    void anotherHostKeyIsRefusedAndStopsNothingElse() throws Exception {
        try (LocalSftp other = new LocalSftp(rig.home.resolve("other"), "")) {
            rig.write(
                    "known_hosts",
                    other.knownHost()
                            .replace(
                                    ":" + other.server().getPort(),
                                    ":" + sftp.server().getPort()));
        }
        rig.write("remote/out/a.csv", BATCH);
        assertThat(rig.run("doctor").exits(1).out()).containsPattern("FAILED  source partner: .*(?i:host ?key)");

        rig.serveRoutes();
        rig.write("inbox/b.csv", Workload.csv(1, "wisecp"));

        rig.awaitBatches(1);
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Source partner is down"));
        assertThat(rig.invoices("byl")).isEmpty();
    }

    @Test
    void anUnreadableFileIsSetAsideWithItsReason() {
        assertThat(rig.run("doctor").exits(0).out()).contains("ok      source partner");
        rig.write("remote/out/scan.csv", "%PDF-1.7");

        rig.serveRoutes();

        Rig.eventually(
                () -> assertThat(rig.read("remote/results/scan.csv.error.txt")).contains("this is a PDF"));
        Rig.eventually(() -> assertThat(rig.home.resolve("remote/out/refused"))
                .isDirectoryRecursivelyContaining("glob:**/scan.csv"));
    }

    @ParameterizedTest
    @CsvSource({"../../etc/passwd, __.._etc_passwd", "..\\up.csv, __up.csv", "'..', _", "/root.csv, _root.csv"})
    void aRemoteNameStaysOneLocalName(String remote, String local) {
        assertThat(Shelves.safeName(remote)).isEqualTo(local);
    }

    private void listen(SftpEventListener listener) {
        ((SftpSubsystemFactory) sftp.server().getSubsystemFactories().get(0)).addSftpEventListener(listener);
    }

    @Test
    void aFileThatEndsInsideALineIsLeftForLaterAndWatchedOnceItIsTaken() throws IOException {
        AtomicInteger downloads = new AtomicInteger();
        listen(new SftpEventListener() {
            @Override
            public void open(ServerSession session, String name, Handle handle) {
                if (handle.getFile().endsWith("a.csv")) {
                    downloads.incrementAndGet();
                }
            }
        });
        rig.editSettings("quiet-time: 100ms", "quiet-time: 500ms");
        rig.fail(Script.Rule.of(Fault.REFUSE_KEY));
        try (Writer stalling = Files.newBufferedWriter(rig.home.resolve("remote/out/a.csv"))) {
            stalling.append("provider,reference,description,unit_price\nbyl,A,Tea,16")
                    .flush();
            rig.serveRoutes();
            Rig.eventually(() -> assertThat(rig.requests).isNotEmpty());
            assertThat(downloads)
                    .as("once to see how it ends, and once after the longer wait")
                    .hasValue(2);
            stalling.append("02\n");
        }
        Rig.eventually(() -> assertThat(rig.statuses("A")).containsExactly("withdrawn"));
        assertThat(rig.run("status").out())
                .contains("went on being written", "/out/processed/")
                .doesNotContain("is down");
    }

    @ParameterizedTest
    @CsvSource({
        "/out/a.csv, reading /out/a.csv",
        "/results/, uploading results /results/2",
        "/out/processed, reading /out/a.csv"
    })
    void anErrorNamesItsFileAndDoctorTriesToWrite(String forbidden, String problem) {
        listen(new SftpEventListener() {
            @Override
            public void opening(ServerSession session, String name, Handle handle) throws IOException {
                refuse(handle.getFile());
            }

            @Override
            public void moving(ServerSession session, Path from, Path to, Collection<CopyOption> options)
                    throws IOException {
                refuse(to);
            }

            private void refuse(Path file) throws IOException {
                if (file.toString().startsWith(forbidden)) {
                    throw new AccessDeniedException("");
                }
            }
        });
        rig.write("remote/out/a.csv", BATCH);
        if (!forbidden.endsWith(".csv")) {
            assertThat(rig.run("doctor").exits(1).out())
                    .contains(forbidden.replaceFirst("/$", "") + " cannot be written to");
        }
        rig.serveRoutes();
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Source partner is down: " + problem));
    }

    @Test
    void aServerWhoseFileSystemHangsShowsAsDown() {
        Semaphore disk = new Semaphore(0);
        listen(new SftpEventListener() {
            @Override
            public void opening(ServerSession session, String name, Handle handle) {
                disk.acquireUninterruptibly();
            }
        });
        rig.editSettings("quiet-time: 100ms", "quiet-time: 100ms\n      timeout: 3s");
        rig.write("remote/out/a.csv", BATCH);
        rig.serveRoutes();
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Source partner is down: reading /out"));
        disk.release(1_000_000);
        assertTakenOnce("a.csv");
    }

    /** Java can neither make nor serve such names, so the shell makes them and OpenSSH's own sftp-server serves them. */
    @Test
    @EnabledIfSystemProperty(named = "sftp.server", matches = ".+")
    void aNameWithABackslashAWildcardOrAnotherCharsetIsTakenToo() throws Exception {
        sftp.server().setSubsystemFactories(List.of(new SubsystemFactory() {
            @Override
            public String getName() {
                return "sftp";
            }

            @Override
            public Command createSubsystem(ChannelSession channel) {
                return new InvertedShellWrapper(new ProcessShell(System.getProperty("sftp.server")));
            }
        }));
        rig.editSettings("directory: /out", "directory: " + rig.home.resolve("remote/out"));
        rig.editSettings("directory: /results", "directory: " + rig.home.resolve("remote/results"));
        rig.write("batch.csv", BATCH);
        assertThat(new ProcessBuilder(
                                "sh",
                                "-c",
                                "for name in 'a\\\\b' 'what?' '\\361\\367' '\\340\\352'; do cp batch.csv \"remote/out/$(printf $name).csv\"; done")
                        .directory(rig.home.toFile())
                        .start()
                        .waitFor())
                .isZero();
        rig.serveRoutes();
        rig.awaitBatches(4);
        assertThat(rig.run("status", "--json").jsonLines())
                .extracting(batch -> batch.path("file").asText())
                .containsExactlyInAnyOrder("a%5Cb.csv", "what%3F.csv", "%F1%F7.csv", "%E0%EA.csv");
        assertThat(rig.invoices("byl")).hasSize(1);
    }
}
