package org.invoicerelay.app;

import java.util.Map;
import java.util.function.Consumer;
import org.invoicerelay.source.Inbox;
import org.invoicerelay.source.Jobs;
import org.invoicerelay.source.SftpSource;
import org.invoicerelay.source.SourceSettings;
import org.invoicerelay.source.SqlSource;

/** Stamps out the routes of the inbox and of each configured source. */
record SourceRoutes(
        Relay relay, RouteBundle routes, Jobs jobs, Consumer<AutoCloseable> closeLater, Consumer<String> polled) {
    void addAll() {
        Inbox inbox = new Inbox(
                relay.home(),
                relay.ledger(),
                relay.intake(),
                relay.profiles(),
                relay.settings().inboxQuietTime(),
                relay.clock());

        routes.bind("inbox", inbox);
        routes.bind("inboxArrivals", inbox.arrivals());
        routes.stamp("inbox");
        routes.stamp("intake");
        for (SourceSettings source : relay.settings().sources()) {
            if (source instanceof SourceSettings.Sftp sftp) {
                addSftp(sftp);
            } else if (source instanceof SourceSettings.Sql sql) {
                addSql(sql);
            }
        }
    }

    private void addSftp(SourceSettings.Sftp settings) {
        String name = settings.name();
        SftpSource source = new SftpSource(settings, relay.sourceServices());
        routes.addComponent("sftp-" + name, source.server());
        routes.bind("source-" + name, source);
        routes.bind("arrivals-" + name, source.arrivals());
        routes.stamp("sftp-upload", "sftp-upload-" + name, Map.of("source", name));
        stamp("sftp-source", settings);
        jobs.onFailureOf(stamp("sftp-results", settings), source::uploadFailed);
    }

    private void addSql(SourceSettings.Sql settings) {
        SqlSource source = new SqlSource(settings, relay.sourceServices());
        closeLater.accept(source);
        source.afterEachPoll(() -> polled.accept(settings.name()));
        routes.bind("source-" + settings.name(), source);
        routes.bind("database-" + settings.name(), source.database());
        jobs.onFailureOf(stamp("sql-source", settings), source::pollFailed);
    }

    private String stamp(String template, SourceSettings source) {
        String routeId = template + "-" + source.name();
        routes.stamp(
                template,
                routeId,
                Map.of("source", source.name(), "every", source.pollInterval().toMillis()));
        return routeId;
    }
}
