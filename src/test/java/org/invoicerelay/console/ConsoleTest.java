package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.invoicerelay.rig.Jar;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.RigTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Tests in which people use the console. With {@code -Dbrowser=true} each has Chromium, and with {@code -Djar=FILE} that jar
 * is the server.
 */
abstract class ConsoleTest extends RigTest {
    static final String HEADER = "provider,reference,customer_name,description,unit_price\n";

    @TempDir
    Path desks;

    private final List<AutoCloseable> opened = new ArrayList<>();
    private String site;

    @AfterEach
    void closeScreens() throws Exception {
        for (AutoCloseable one : opened) {
            one.close();
        }
    }

    /** Starts the server, if it is not running yet. */
    String site() {
        if (site == null) {
            site = System.getProperty("jar") == null ? rig.serve().url() : startJar(Path.of(System.getProperty("jar")));
        }
        return site;
    }

    private String startJar(Path jar) {
        try {
            Process server = new Jar(jar, rig.home, List.of()).start("serve");
            opened.add(() -> server.destroyForcibly().waitFor());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Rig.eventually(() -> assertThat(rig.read("out.log")).contains("Console: "));
        return rig.read("out.log").replaceAll("(?s).*Console: (\\S+).*", "$1");
    }

    Screen newScreen() {
        Screen screen =
                Boolean.getBoolean("browser") ? new Browser(desks.resolve("desk" + opened.size())) : new TextBrowser();
        opened.add(screen);
        return screen;
    }

    /** Somebody whose name is their role. */
    Screen person(String role) {
        String address = site();
        Screen screen = newScreen();
        screen.open(address);
        screen.signIn(
                role,
                rig.run("user", "add", role, "--role", role).exits(0).out().strip());
        return screen;
    }

    /** Somebody with the shared password. */
    Screen operator() {
        Screen screen = newScreen();
        screen.open(site());
        screen.signIn("operator", Rig.PASSWORD);
        return screen;
    }

    /** The invoices INV-1 and so on at the account acme, each for a customer of its own. */
    static String invoices(int count, int amount) {
        return HEADER
                + IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "acme,INV-" + i + ",Firm " + i + ",Tea," + amount + "\n")
                        .collect(joining());
    }

    void upload(Screen person, String csv) {
        person.open("/upload");
        person.type("file", rig.file(csv));
        person.press("Check the file");
        person.see("This is a dry run");
    }

    /** Gives the address of the batch's page. */
    String send(Screen person, String csv) {
        upload(person, csv);
        person.press("Send ");
        person.see("Download results");
        return person.address();
    }

    void openInvoice(Screen person, String reference) {
        person.open("/search?reference=" + reference);
        person.press(reference);
        person.see("Rows in your file");
    }

    String auditLog() {
        return rig.run("report", "acts").exits(0).out();
    }
}
