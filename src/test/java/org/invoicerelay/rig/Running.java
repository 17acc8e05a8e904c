package org.invoicerelay.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.app.StopSignal;
import org.invoicerelay.cli.InvoiceRelay;
import org.invoicerelay.cli.Terminal;

/** A command on a thread of its own. */
public final class Running {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final StopSignal stop = new StopSignal();
    private final CompletableFuture<Integer> exitCode;

    public Running(String... arguments) {
        this(Clock.systemUTC(), arguments);
    }

    Running(Clock clock, String... arguments) {
        this(terminal -> InvoiceRelay.run(terminal, clock, arguments));
    }

    Running(ToIntFunction<Terminal> command) {
        Terminal terminal =
                new Terminal(InputStream.nullInputStream(), new PrintWriter(out), new PrintWriter(err), false, stop);
        exitCode = CompletableFuture.supplyAsync(() -> command.applyAsInt(terminal), task -> new Thread(task).start());
    }

    public Run result() {
        int code = exitCode.copy()
                .orTimeout(Rig.PATIENCE.toSeconds() * 2, TimeUnit.SECONDS)
                .join();
        return new Run(code, out.toString(), err.toString());
    }

    public String saidSoFar() {
        return out.toString();
    }

    /** As SIGTERM would. */
    public Run stop() {
        stop.request();
        return result();
    }

    /** As SIGTERM would, without waiting for the end. */
    public void shutDown() {
        stop.request();
    }

    /** As Ctrl-C would, without waiting for the end. */
    public void interrupt() {
        stop.interrupt();
    }

    /** The console's address, once it is up. */
    public String url() {
        await().atMost(Rig.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> exitCode.isDone() || out.toString().contains("Console: "));
        Matcher url = Pattern.compile("Console: (\\S+)").matcher(out.toString());
        assertThat(url.find()).as("it serves; it said: %s", err).isTrue();
        return url.group(1);
    }
}
