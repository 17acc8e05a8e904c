package org.invoicerelay.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.server.session.ServerSession;
import org.apache.sshd.sftp.server.FileHandle;
import org.apache.sshd.sftp.server.SftpEventListener;
import org.apache.sshd.sftp.server.SftpSubsystemFactory;
import org.invoicerelay.demo.LocalSftp;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.Sheet;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

        rig.serve();

        assertTakenOnce(name);
        assertThat(rig.home.resolve("archive/" + rig.lastBatch() + "/" + name)).hasContent(BATCH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"download", "move", "upload", "rename"})
    void aConnectionThatDropsAtAnyStepLosesAndRepeatsNothing(String step) {
        AtomicInteger drops = new AtomicInteger();
        ((SftpSubsystemFactory) sftp.server().getSubsystemFactories().get(0))
                .addSftpEventListener(new SftpEventListener() {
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

        rig.serve();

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

        rig.serve();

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

        rig.serve();
        rig.write("inbox/b.csv", Workload.csv(1, "wisecp"));

        rig.awaitBatches(1);
        Rig.eventually(() -> assertThat(rig.run("status").out()).contains("Source partner is down"));
        assertThat(rig.invoices("byl")).isEmpty();
    }

    @Test
    void anUnreadableFileIsSetAsideWithItsReason() {
        assertThat(rig.run("doctor").exits(0).out()).contains("ok      source partner");
        rig.write("remote/out/scan.csv", "%PDF-1.7");

        rig.serve();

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
}
