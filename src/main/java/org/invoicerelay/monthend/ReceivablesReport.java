package org.invoicerelay.monthend;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.Coded;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Invoices as rows, with how late each is on one day.
 *
 * @param asOf that day, if amounts are to be as they stood at its end; null for the amounts of now
 */
public record ReceivablesReport(
        Relay relay, LocalDate on, @Nullable LocalDate asOf) {
    public static final List<String> COLUMNS = List.of(
            "provider",
            "reference",
            "customer",
            "total",
            "currency",
            "due_date",
            "days_overdue",
            "issue_date",
            "payment_status",
            "paid_at",
            "provider_number",
            "url",
            "note",
            "amount_due",
            "amount_paid");

    private static final String UNKNOWN = "the provider cannot say whether it is paid";

    public static ReceivablesReport on(Relay relay, @Nullable LocalDate day) {
        return new ReceivablesReport(relay, day != null ? day : today(relay), day);
    }

    /** In the first account's zone, which is likelier to be the business's than the server's is. */
    public static LocalDate today(Relay relay) {
        ZoneId zone =
                relay.accounts().all().stream().findFirst().map(Account::zone).orElse(ZoneOffset.UTC);
        return LocalDate.ofInstant(relay.clock().instant(), zone);
    }

    /** Whether that day has passed, so that what is paid or void now says nothing of it. */
    public boolean isOfEarlierDay() {
        return on.isBefore(on(relay, null).on);
    }

    public List<Ageing> totals(Receivables.Period period) {
        return Ageing.of(relay.ledger().receivables().sums(period.asOf(asOf)), on).stream()
                .filter(Ageing::hasInvoices)
                .toList();
    }

    public AgeingReport ageing(Receivables.Period period) {
        return new AgeingReport(relay.ledger().receivables(), period.asOf(asOf), on);
    }

    public ReceivablesNotes notes() {
        return new ReceivablesNotes(relay, this);
    }

    /** @param show open, overdue, paid, credited, void, draft or missing */
    public Receivables.Selection select(String show, Receivables.Period period, @Nullable String customerKey) {
        if (!List.of("open", "overdue", "paid", "credited", "void", "draft", "missing")
                .contains(show)) {
            throw new Refusal(Words.quote(show) + " is not open, overdue, paid, credited, void, draft or missing");
        }
        return new Receivables.Selection(
                switch (show) {
                    case "overdue" -> Receivables.Billing.OPEN;
                    case "credited" -> Receivables.Billing.APPLIED;
                    default -> Coded.of(Receivables.Billing.class, show);
                },
                period.asOf(asOf),
                customerKey,
                show.equals("overdue") ? on : null);
    }

    public void forEach(Receivables.Selection selection, Consumer<ObjectNode> each) {
        relay.ledger().receivables().forEach(selection, 0, item -> {
            each.accept(rowOf(item));
            return true;
        });
    }

    public List<Receivables.Item> page(Receivables.Selection selection, long after, int limit) {
        List<Receivables.Item> page = new ArrayList<>();
        relay.ledger().receivables().forEach(selection, after, item -> page.add(item) && page.size() < limit);
        return page;
    }

    public void writeCsv(Receivables.Selection selection, SheetWriter sheet) {
        sheet.write(COLUMNS);
        forEach(selection, row -> sheet.write(SheetWriter.cells(row, COLUMNS)));
    }

    public ObjectNode rowOf(Receivables.Item item) {
        Entry entry = item.entry();
        Entry.Receipt receipt = entry.receipt();
        Money total = requireNonNull(entry.total());
        return Json.object()
                .put("provider", entry.identity().account())
                .put("reference", entry.identity().reference())
                .put("customer", entry.customer())
                .put("total", entry.effect() == Effect.CREDIT ? total.amount().negate() : total.amount())
                .put("currency", total.currency())
                .put("due_date", entry.dates().due())
                .put("days_overdue", daysOverdue(item))
                .put("issue_date", entry.dates().issued())
                .put("payment_status", noteOn(entry).equals(UNKNOWN) ? "unknown" : receipt.paymentCode())
                .put("paid_at", receipt.paidAt())
                .put("provider_number", receipt.providerNumber())
                .put("url", receipt.isVoid() ? null : receipt.url())
                .put("note", noteOn(entry))
                .put("amount_due", item.due().amount())
                .put("amount_paid", item.paid().amount())
                .put("id", entry.id());
    }

    public long daysOverdue(Receivables.Item item) {
        return item.due().amount().signum() > 0
                ? Ageing.daysOverdue(item.entry().dates().due(), on)
                : 0;
    }

    public String noteOn(Entry entry) {
        if (entry.effect() == Effect.CREDIT) {
            return "a credit note";
        } else if (entry.isCreditedInFull()) {
            return "credited in full";
        } else if (!isUnsettled(entry)) {
            return "";
        }
        return entry.receipt().isMissing()
                ? "the provider no longer shows it"
                : entry.receipt().paymentStatus() == null
                                || !canBeAsked(entry.identity().account())
                        ? UNKNOWN
                        : isUnconfirmed(entry.identity().account())
                                ? "it may be paid: not every installation of this provider can say"
                                : "";
    }

    /** The accounts with open invoices that may be paid without the ledger hearing of it. */
    public List<String> uncertainAccounts() {
        return relay.ledger().receivables().accounts().stream()
                .filter(this::isUncertain)
                .toList();
    }

    boolean isUncertain(String account) {
        return !canBeAsked(account) || isUnconfirmed(account);
    }

    private static boolean isUnsettled(Entry entry) {
        return !entry.receipt().isPaid() && !entry.receipt().isVoid();
    }

    private boolean canBeAsked(String name) {
        return relay.accounts()
                .find(name)
                .filter(account -> account.webhookSecret().isGiven()
                        || createOf(account)
                                .filter(create -> create.listedBy() != null || create.readBy() != null)
                                .isPresent())
                .isPresent();
    }

    private boolean isUnconfirmed(String name) {
        return relay.accounts()
                .find(name)
                .filter(account -> createOf(account)
                        .map(Operation::listedBy)
                        .filter(account.mapping()::isUnconfirmed)
                        .isPresent())
                .isPresent();
    }

    private static Optional<Operation> createOf(Account account) {
        return Optional.ofNullable(account.mapping().operations().get(Columns.DEFAULT_OPERATION));
    }
}
