package org.invoicerelay.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real Tryton on loopback and SQLite, from Debian's tryton-server, tryton-modules-account-invoice and tryton-proteus. */
public final class Tryton implements AutoCloseable {
    public static final String PASSWORD = "trial-secret-Ж1";

    public final int port;
    /** The account settings that name its company, journal and accounts. */
    public final String settings;

    private final Path folder;
    private final Process server;

    /** It has fiscal years from the given one until next year, and the parties C1, C2 and so on. */
    public Tryton(Path folder, int firstYear, int customers) throws IOException, InterruptedException {
        this.folder = Files.createDirectories(folder);
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            this.port = free.getLocalPort();
        }
        // It hashes the password at every call, which at its usual cost would be most of a trial's time.
        Files.writeString(
                folder.resolve("passlib.ini"),
                "[passlib]\nschemes = pbkdf2_sha512\npbkdf2_sha512__default_rounds = 100\n");
        Files.writeString(
                folder.resolve("tryton.conf"),
                "[web]\nlisten = 127.0.0.1:%d\n[database]\nuri = sqlite://\npath = %s\n[password]\npasslib = %s\n"
                        .formatted(port, folder, folder.resolve("passlib.ini")));
        Files.writeString(folder.resolve("password"), PASSWORD + "\n");
        Files.createFile(folder.resolve("erp.sqlite"));
        try (InputStream script = Tryton.class.getResourceAsStream("/tryton/books.py")) {
            Files.copy(script, folder.resolve("books.py"));
        }
        run(
                "trytond-admin",
                "-c",
                "tryton.conf",
                "-d",
                "erp",
                "--activate-dependencies",
                "-u",
                "account_invoice",
                "--email",
                "admin@erp.example");
        this.settings = books("setup", firstYear, LocalDate.now(ZoneOffset.UTC).getYear() + 1, customers)
                .strip();
        this.server = command("trytond", "-c", "tryton.conf")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Rig.eventually(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    }

    public void pay(String id) throws IOException, InterruptedException {
        books("pay", id);
    }

    public void payPart(String id, int cents) throws IOException, InterruptedException {
        books("pay", id, cents);
    }

    /** By its own reckoning, the reference and the cents due of each open invoice and credit note. */
    public List<String> amountsDue() throws IOException, InterruptedException {
        return books("due").lines().toList();
    }

    /** Its own record of each invoice: reference, state, and the cents that it has booked as receivable. */
    public List<String> invoices() {
        return new Jdbc("jdbc:sqlite:" + folder.resolve("erp.sqlite") + "?busy_timeout=20000").rows("""
                SELECT i.reference, i.state, (SELECT CAST(round(sum(CAST(l.debit AS TEXT) - CAST(l.credit AS TEXT)) * 100) AS INTEGER)
                    FROM account_move_line l WHERE l.move = i.move AND l.account = i.account)
                FROM account_invoice i ORDER BY i.id""");
    }

    /** Its own record of one invoice's lines: description, account, product and quantity. */
    public List<String> linesOf(String reference) {
        return new Jdbc("jdbc:sqlite:" + folder.resolve("erp.sqlite") + "?busy_timeout=20000")
                .rows("""
SELECT l.description, a.code, p.code, l.quantity FROM account_invoice_line l JOIN account_invoice i ON i.id = l.invoice
LEFT JOIN account_account a ON a.id = l.account LEFT JOIN product_product p ON p.id = l.product
WHERE i.reference = '%s' ORDER BY l.id""".formatted(reference));
    }

    private String books(Object... arguments) throws IOException, InterruptedException {
        return run(Stream.concat(
                        Stream.of("/usr/bin/python3", "books.py", "tryton.conf"),
                        Stream.of(arguments).map(Object::toString))
                .toArray(String[]::new));
    }

    private String run(String... arguments) throws IOException, InterruptedException {
        Process process = command(arguments).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor())
                .as("%s", Files.readString(folder.resolve("tryton.log")))
                .isZero();
        return output;
    }

    private ProcessBuilder command(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(arguments)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("tryton.log").toFile()));
        command.environment().putAll(Map.of("DB_NAME", "erp", "TRYTONPASSFILE", "password", "LC_ALL", "C.UTF-8"));
        return command;
    }

    @Override
    public void close() {
        server.destroyForcibly().onExit().join();
    }
}
