package org.invoicerelay.ledger.internal.storage;

import java.util.List;

/** Every table, on one connection. */
public class Tables extends Session {
    public final AccountTable accounts = new AccountTable(sql);
    public final AuditTable audit = new AuditTable(sql);
    public final BatchTable batches = new BatchTable(sql);
    public final BindingTable bindings = new BindingTable(sql);
    public final CodeTable codes = new CodeTable(sql);
    public final CustomerTable customers = new CustomerTable(sql);
    public final DocumentTable documents = new DocumentTable(sql);
    public final EventTable events = new EventTable(sql);
    public final FindingTable findings = new FindingTable(sql);
    public final HistoryTable history = new HistoryTable(sql);
    public final LedgerTable ledger = new LedgerTable(sql);
    public final NoticeTable notices = new NoticeTable(sql);
    public final PersonTable people = new PersonTable(sql);
    public final RecallTable recalls = new RecallTable(sql);
    public final ReceivableTable receivables = new ReceivableTable(sql);
    public final SecretTable secrets = new SecretTable(sql);
    public final SetupTable setup = new SetupTable(sql);
    public final SourceItemTable sourceItems = new SourceItemTable(sql);
    public final TallyTable tallies = new TallyTable(sql);

    public final IdentityQueries identities = new IdentityQueries(sql);
    public final QueueQueries queue = new QueueQueries(sql, database);
    public final ReportQueries reports = new ReportQueries(sql);

    public Tables(Database database, Sql sql) {
        super(database, sql);
    }

    /** Gives an account's rows in every table another name, in place of any that have that name. */
    public void renameAccount(String from, String to) {
        sql.update("DELETE FROM account WHERE name = ?", to);
        sql.update("UPDATE account SET name = ? WHERE name = ?", to, from);
        for (String table : List.of("activity", "binding", "code", "customer", "finding")) {
            sql.update("DELETE FROM " + table + " WHERE account = ?", to);
        }
        for (String table : List.of(
                "activity",
                "binding",
                "code",
                "customer",
                "finding",
                "tally",
                "early_notice",
                "receivable",
                "receivable_sum")) {
            sql.update("UPDATE " + table + " SET account = ? WHERE account = ?", to, from);
        }
        documents.updateAll(DocumentTable.ACCOUNT.is(to), DocumentTable.ACCOUNT.is(from));
    }
}
