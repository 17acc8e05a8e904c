package org.invoicerelay.source;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.invoicerelay.admitting.Offer;
import org.invoicerelay.intake.Input;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.profile.Profile;
import org.jspecify.annotations.Nullable;

/** Reads a SQL source's rows as a batch. */
final class SqlReader {
    private final SourceSettings.Sql settings;
    private final SourceServices services;
    private final DataSource database;
    private @Nullable Statements statements;

    SqlReader(SourceSettings.Sql settings, SourceServices services, DataSource database) {
        this.settings = settings;
        this.services = services;
        this.database = database;
    }

    /** As the last read found them. */
    Statements statements() {
        return requireNonNull(statements);
    }

    /** Only a table can be asked for rows that already have a status. */
    boolean canReadAgain() {
        return settings.table() != null;
    }

    ReadBatch readNew() throws SQLException {
        return read(List.of());
    }

    /** @param references empty for the new rows */
    ReadBatch read(List<String> references) throws SQLException {
        return query(references, services.reader()::read);
    }

    /** Takes those rows through the intake route. */
    void offer(List<String> references, Offer.Selection selection) throws SQLException {
        query(
                references,
                rows -> services.intake()
                        .store(new Offer(settings.name(), null, rows, Admission.Terms.NONE, selection)));
    }

    private <T> T query(List<String> references, Function<Input, T> use) throws SQLException {
        Profile profile = Profile.ofTypedRows().overriddenBy(services.profiles().nameOrFile(settings.profile()));
        try (Connection connection = database.getConnection()) {
            Statements current = Statements.of(
                    settings, connection, header -> services.reader().layoutOf(header, profile));
            statements = current;
            connection.setAutoCommit(false);
            // A user's own select is not prepared: a question mark in it may be an operator.
            try (Statement query = references.isEmpty()
                    ? connection.createStatement()
                    : connection.prepareStatement(current.selectAgain().apply(references.size()))) {
                query.setFetchSize(1000);
                query.setQueryTimeout(Dialect.of(settings).statementSeconds(settings.timeout()));
                try (ResultSet rows = references.isEmpty()
                        ? query.executeQuery(current.select())
                        : execute((PreparedStatement) query, references)) {
                    QueryTable table = new QueryTable(rows, settings.zone(), services.limits());
                    return use.apply(new Input.OfRows(table, table.header(), settings.name(), profile, false));
                }
            }
        }
    }

    private static ResultSet execute(PreparedStatement query, List<String> references) throws SQLException {
        for (int i = 0; i < references.size(); i++) {
            query.setString(i + 1, references.get(i));
        }
        return query.executeQuery();
    }
}
