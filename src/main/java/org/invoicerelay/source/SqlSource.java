package org.invoicerelay.source;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.sql.DataSource;
import org.apache.camel.Exchange;
import org.apache.camel.component.sql.SqlConstants;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.SourceItems;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.support.Exchanges;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.TransientDataAccessException;

/** The steps that sql-source.yaml names. They run on one thread at a time. */
public final class SqlSource implements Source, AutoCloseable {
    private static final String READING = "reading";
    private static final String WRITING = "writing back";
    private static final String WRITE = "writeBack";
    private static final int PAGE = 500;

    private final SourceSettings.Sql settings;
    private final SourceServices services;
    private final SourceItems items;
    private final SourceHealth health;
    private final HikariDataSource database = new HikariDataSource();
    private final Map<Entry, Boolean> written = new HashMap<>();
    private final Set<Long> refused = new HashSet<>();
    private List<Batch> exporting = List.of();
    private @Nullable Statements statements;
    private boolean databaseIsDown;

    /** One UPDATE: a document's rows that spell its key in one way. */
    public record Write(Entry entry, JsonNode rowKey, boolean last) {}

    public SqlSource(SourceSettings.Sql settings, SourceServices services) {
        this.settings = settings;
        this.services = services;
        this.items = services.ledger().sourceItems(settings.name());
        this.health =
                new SourceHealth(services.ledger(), settings.name(), List.of(settings.password(), settings.url()));
        String url = settings.url().reveal().replaceFirst("^jdbc:mysql:", "jdbc:mariadb:");
        if (!url.matches("(?s)jdbc:(postgresql|mariadb|sqlserver|sqlite):.*")) {
            throw new Refusal("relay.yaml: relay.sources." + settings.name()
                    + ".url must be a JDBC URL of postgresql, mariadb, mysql, sqlserver or sqlite");
        }
        database.setJdbcUrl(url);
        database.setUsername(settings.username());
        database.setPassword(settings.password().isGiven() ? settings.password().reveal() : null);
        database.setMaximumPoolSize(1);
        database.setMinimumIdle(0);
        database.setConnectionTimeout(5000);
        if (url.startsWith("jdbc:postgresql:")) {
            // Keys are bound as text whatever their column's type, as the other databases allow by default.
            database.addDataSourceProperty("stringtype", "unspecified");
            database.addDataSourceProperty("socketTimeout", "600");
        }
    }

    public DataSource database() {
        return database;
    }

    public void poll() throws SQLException {
        services.ledger().admission().discardAbandoned();
        try (ReadBatch batch = read()) {
            SqlRows rows = new SqlRows(batch.layout());
            services.ledger()
                    .admission()
                    .store(
                            services.intake().heading(settings.name(), null, batch),
                            sink -> batch.forEach(submission -> {
                                if (rows.isReady(submission)) {
                                    SourceItems.Item item = rows.itemOf(submission);
                                    boolean canBeCleared = rows.showsStatus()
                                            && requireNonNull(statements).update() != null;
                                    if (items.latest(item.key())
                                            .map(taken -> !taken.digest().equals(item.digest())
                                                    || (taken.answered() && canBeCleared))
                                            .orElse(true)) {
                                        sink.add(submission, item);
                                    }
                                }
                            }));
        }
        health.worked(READING);
    }

    private ReadBatch read() throws SQLException {
        // Text that holds a number or a date has no file around it to settle its format.
        Profile plain = Profile.none().with("decimal-separator", ".").with("date-format", "yyyy-MM-dd");
        Profile profile = plain.overriddenBy(services.profiles().nameOrFile(settings.profile()));
        try (Connection connection = database.getConnection()) {
            statements = Statements.of(
                    settings, connection, header -> services.reader().layoutOf(header, profile));
            connection.setAutoCommit(false);
            try (Statement query = connection.createStatement()) {
                query.setFetchSize(1000);
                query.setQueryTimeout(300);
                try (ResultSet rows = query.executeQuery(statements.select())) {
                    QueryTable table = new QueryTable(rows, settings.zone(), services.limits());
                    return services.reader().read(table, table.header(), settings.name(), profile, false);
                }
            }
        }
    }

    public Iterator<Write> writeBacksDue() {
        written.clear();
        refused.clear();
        databaseIsDown = false;
        exporting = requireNonNull(statements).update() == null
                ? List.of()
                : services.ledger().batches().unexported(settings.name());
        Iterator<Batch> batches = exporting.iterator();
        return new Iterator<>() {
            private final Deque<Write> page = new ArrayDeque<>();
            private long batch;
            private long after;

            @Override
            public boolean hasNext() {
                while (page.isEmpty() && !databaseIsDown && (batch != 0 || batches.hasNext())) {
                    batch = batch == 0 ? batches.next().id() : batch;
                    List<SourceItems.Due> due = items.due(batch, after, PAGE);
                    due.forEach(one -> addWrites(one, page));
                    after = due.isEmpty() ? 0 : due.get(due.size() - 1).entry().id();
                    batch = due.isEmpty() ? 0 : batch;
                }
                return !page.isEmpty() && !databaseIsDown;
            }

            @Override
            public Write next() {
                return page.remove();
            }
        };
    }

    private static void addWrites(SourceItems.Due due, Deque<Write> page) {
        JsonNode keys = Json.read(due.rowKeys());
        for (int i = 0; i < keys.size(); i++) {
            page.add(new Write(due.entry(), keys.get(i), i == keys.size() - 1));
        }
    }

    public void bind(Exchange exchange) {
        Write write = Exchanges.body(exchange, Write.class);
        Statements current = requireNonNull(statements);
        List<String> names = new ArrayList<>();
        boolean named = Json.text(write.rowKey.path("reference")) != null;
        exchange.getMessage()
                .setBody(WriteBack.positional(
                        requireNonNull(named ? current.update() : current.updateUnnamed()), names));
        List<@Nullable Object> values = new ArrayList<>();
        names.forEach(name -> values.add(WriteBack.value(name, write.entry, write.rowKey, current.longestMessage())));
        exchange.getMessage().setHeader(SqlConstants.SQL_PARAMETERS, values);
        exchange.setProperty(WRITE, write);
    }

    public void written(Exchange exchange) {
        Write write = Exchanges.property(exchange, WRITE, Write.class);
        written.merge(
                write.entry,
                !Integer.valueOf(0).equals(exchange.getMessage().getHeader(SqlConstants.SQL_UPDATE_COUNT)),
                Boolean::logicalAnd);
        if (write.last && written.size() >= PAGE) {
            recordWritten();
        }
    }

    public void notWritten(Exchange exchange) {
        Throwable failure = Exchanges.failure(exchange);
        refused.add(Exchanges.property(exchange, WRITE, Write.class).entry.id());
        databaseIsDown = failure instanceof DataAccessResourceFailureException
                || failure instanceof TransientDataAccessException;
        if (refused.size() == 1) {
            health.failed(WRITING, failure);
        }
    }

    public void finish() {
        recordWritten();
        if (refused.isEmpty()) {
            // A batch is done with only when nothing of it is still due, whatever went wrong on the way.
            exporting.stream()
                    .filter(batch -> items.due(batch.id(), 0, 1).isEmpty())
                    .forEach(services.ledger().batches()::markExported);
            health.worked(WRITING);
        }
    }

    private void recordWritten() {
        written.keySet().removeIf(entry -> refused.contains(entry.id()));
        written.forEach((entry, found) -> {
            if (!found) {
                LoggerFactory.getLogger(SqlSource.class)
                        .warn(
                                "{}: the rows of {} have changed or gone, so its status was not written",
                                settings.name(),
                                Words.quote(entry.identity().reference()));
            }
        });
        if (!written.isEmpty()) {
            items.markWritten(written);
            written.clear();
        }
    }

    public void pollFailed(Throwable failure) {
        health.failed(READING, failure);
    }

    @Override
    public String check() {
        try (ReadBatch batch = read()) {
            return "can be read; " + Words.count(batch.rows(), "row") + " waiting";
        } catch (SQLException | RuntimeException e) {
            throw new Refusal(health.describe(e), e);
        }
    }

    @Override
    public void close() {
        database.close();
    }
}
