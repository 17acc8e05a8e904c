package org.invoicerelay.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up logging in code, which starts faster than XML. Libraries never log below a warning: HttpClient would print keys. */
public final class Logs extends ContextAwareBase implements Configurator {
    private static final String OURS = "org.invoicerelay";
    private static final List<String> LIBRARIES = List.of(
            "org.apache",
            "org.springframework",
            "org.thymeleaf",
            "org.sqlite",
            "com.jcraft",
            "io.micrometer",
            "io.zonky");
    /** What these would log is reported, once and without secrets, by the source or the ledger that uses them. */
    private static final List<String> SILENCED = List.of(
            "org.apache.camel.impl.engine.AbstractCamelContext",
            "org.apache.camel.component.file.remote",
            "org.apache.camel.component.file.GenericFileOnCompletion",
            "org.apache.camel.support.task",
            "org.apache.sshd",
            "com.zaxxer.hikari",
            "org.flywaydb",
            "org.mariadb",
            "org.postgresql",
            "com.microsoft.sqlserver",
            "org.springframework.boot.SpringApplication",
            "org.springframework.boot.diagnostics",
            "org.springframework.boot.web.server");

    private static volatile Format format = Format.TEXT;

    public enum Format {
        TEXT,
        JSON
    }

    public static void writeAs(Format chosen) {
        format = chosen;
    }

    @Override
    public ExecutionStatus configure(LoggerContext context) {
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setCharset(UTF_8);
        encoder.setLayout(new LayoutBase<>() {
            @Override
            public String doLayout(ILoggingEvent event) {
                String trace =
                        event.getThrowableProxy() == null ? "" : ThrowableProxyUtil.asString(event.getThrowableProxy());
                if (format == Format.JSON) {
                    ObjectNode line = Json.object()
                            .put("time", event.getInstant().toString())
                            .put("level", event.getLevel().toString())
                            .put("logger", event.getLoggerName())
                            .put("message", event.getFormattedMessage());
                    return Json.write(trace.isEmpty() ? line : line.put("trace", trace)) + "\n";
                }
                return event.getInstant().truncatedTo(ChronoUnit.SECONDS) + " " + event.getLevel() + " "
                        + Words.oneLine(String.valueOf(event.getFormattedMessage())) + "\n" + trace;
            }
        });
        ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
        appender.setContext(context);
        appender.setTarget("System.err");
        appender.setEncoder(encoder);
        appender.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.INFO);
        // Not the other way round: a user's log step may have any name.
        LIBRARIES.forEach(name -> context.getLogger(name).setLevel(Level.WARN));
        SILENCED.forEach(name -> context.getLogger(name).setLevel(Level.OFF));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** Leaves out the line for each batch that is taken, where a report follows anyway. */
    public static void beQuiet() {
        ((LoggerContext) LoggerFactory.getILoggerFactory())
                .getLogger(OURS + ".admitting")
                .setLevel(Level.WARN);
    }

    public static void beVerbose() {
        ((LoggerContext) LoggerFactory.getILoggerFactory()).getLogger(OURS).setLevel(Level.DEBUG);
    }
}
