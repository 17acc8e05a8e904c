package org.invoicerelay.payment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Payments;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.payment.Reconciliation.Kind;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Compares what one operation has created at one account with what the provider now shows. */
final class Comparison {
    private static final int STEP = 500;
    private static final Duration PAYMENTS_MAY_BOUNCE_FOR = Duration.ofDays(30);

    private final Ledger ledger;
    private final String account;
    private final @Nullable String usualCurrency;
    private final boolean provesAbsence;
    private final Map<String, String> listFilter;
    private final Operation create;
    private final Optional<Readback> readback;
    private final Inquiry inquiry;
    private final Reconciliation report;
    private final Instant askedAt;
    private final List<Remote> unmatched = new ArrayList<>();
    private final List<Discrepancy> found = new ArrayList<>();
    private final Map<Long, BitSet> seenByBatch = new HashMap<>();

    Comparison(
            Ledger ledger, Account account, Operation create, Inquiry inquiry, Reconciliation report, Instant askedAt) {
        this.ledger = ledger;
        this.account = account.name();
        this.usualCurrency = account.currency();
        this.listFilter = account.mapping().listFilter(create);
        this.provesAbsence = !account.mapping().isUnconfirmed(String.valueOf(create.listedBy()));
        this.create = create;
        this.readback = Readback.of(account, create.name()).filter(Readback::provesAbsence);
        this.inquiry = inquiry;
        this.report = report;
        this.askedAt = askedAt;
    }

    static boolean listsChanges(Account account, Operation create) {
        return create.listedBy() != null
                && account.mapping()
                        .declared(account.mapping().operation(create.listedBy()))
                        .changedSince()
                        .isPresent();
    }

    /**
     * False if the provider could not be asked, or did not answer in full.
     *
     * @param since null to compare everything, rather than what has changed
     */
    boolean run(@Nullable Instant since) {
        try {
            if (since != null) {
                byChanges(requireNonNull(create.listedBy()), since);
            } else if (create.listedBy() != null) {
                byListing(create.listedBy());
            } else if (create.readBy() != null) {
                oneByOne(create.readBy());
                remark(
                        Kind.CANNOT_BE_ASKED,
                        "the provider has no list"
                                + (create.name().equals(Columns.DEFAULT_OPERATION) ? "" : " for " + create.name())
                                + ", so only the open and recently paid invoices that were sent from here were checked");
            } else if (create.name().equals(Columns.DEFAULT_OPERATION)) {
                remark(Kind.CANNOT_BE_ASKED, "cannot be asked: it documents no way to read invoices");
                return false;
            }
            boolean wasRead = create.listedBy() != null || create.readBy() != null;
            if (wasRead && since == null && !report.isUnchecked(account)) {
                ledger.mismatches().forgetOthers(account, create.name(), askedAt, create.listedBy() != null);
            }
            return wasRead;
        } catch (Inquiry.Unanswered e) {
            match();
            remark(
                    e.isUnsupported() ? Kind.CANNOT_BE_ASKED : Kind.NOT_CHECKED,
                    (e.isUnsupported() ? "cannot be asked: " : "did not answer: ") + e.getMessage());
            return false;
        }
    }

    /** A list shifts while people work, so it only finds. What it did not show is asked for again. */
    private void byListing(String list) {
        boolean steady = inquiry.list(list, listFilter, this::see).steady();
        match();
        if (!steady && readback.filter(Readback::asksById).isEmpty()) {
            remark(Kind.NOT_CHECKED, "its list changed while it was read, so nothing is reported as missing");
        } else if (provesAbsence) {
            List<Entry> unseen = new ArrayList<>();
            forEachDelivered(entry -> {
                if (!seenByBatch.getOrDefault(entry.batchId(), new BitSet()).get(entry.position())) {
                    unseen.add(entry);
                }
                if (unseen.size() == STEP) {
                    askFor(unseen);
                }
            });
            askFor(unseen);
        }
    }

    /** One that an earlier sync has found to be gone is not asked for at every later one. */
    private void askFor(List<Entry> unseen) {
        List<String> ids = unseen.stream()
                .map(Entry::receipt)
                .filter(receipt -> !receipt.isMissing() && !"deleted".equals(receipt.providerStatus()))
                .map(receipt -> requireNonNull(receipt.providerId()))
                .toList();
        Map<String, Remote> answers = readback.filter(any -> !ids.isEmpty())
                .map(read -> read.find(ids, inquiry))
                .orElse(Map.of());
        unseen.forEach(entry -> Optional.ofNullable(answers.get(entry.receipt().providerId()))
                .ifPresentOrElse(this::see, () -> missing(entry)));
        match();
        unseen.clear();
    }

    private void byChanges(String list, Instant since) {
        Map<String, String> filter = new LinkedHashMap<>(listFilter);
        filter.put(Inquiry.CHANGED_SINCE, since.truncatedTo(ChronoUnit.SECONDS).toString());
        boolean steady = inquiry.list(list, filter, this::see).steady();
        match();
        if (!steady) {
            remark(
                    Kind.NOT_CHECKED,
                    "its list changed while it was read, so the next sync asks for these changes again");
        }
    }

    private void oneByOne(String read) {
        forEachDelivered(entry -> {
            if (entry.receipt().isPaid()
                    ? ledger.payments().wasPaidSince(entry, askedAt.minus(PAYMENTS_MAY_BOUNCE_FOR))
                    : !entry.receipt().isVoid()) {
                inquiry.get(read, requireNonNull(entry.receipt().providerId()))
                        .ifPresentOrElse(this::see, () -> missing(entry));
            }
        });
        match();
    }

    private void forEachDelivered(Consumer<Entry> each) {
        List<Entry> page = ledger.payments().delivered(account, create.name(), askedAt, 0, STEP);
        while (!page.isEmpty()) {
            page.forEach(each);
            page = ledger.payments()
                    .delivered(
                            account,
                            create.name(),
                            askedAt,
                            page.get(page.size() - 1).id(),
                            STEP);
        }
    }

    private void see(Remote remote) {
        unmatched.add(remote);
        if (unmatched.size() >= STEP) {
            match();
        }
    }

    private void match() {
        for (Payments.Match match : ledger.payments().refresh(account, create.name(), unmatched, askedAt)) {
            Entry entry = match.entry();
            if (entry == null) {
                if (!match.remote().fields().path("made_by_provider").asBoolean()
                        && !isUnderWay(match.remote())
                        && ledger.doubts()
                                .ownerOf(
                                        new Identity(account, create.name(), ""),
                                        match.remote().id())
                                .isEmpty()) {
                    found.add(fromElsewhere(match.remote()));
                }
                continue;
            }
            if (match.changed()) {
                report.countRefreshed();
            }
            BitSet seen = seenByBatch.computeIfAbsent(entry.batchId(), batch -> new BitSet());
            if (seen.get(entry.position())) {
                continue;
            }
            seen.set(entry.position());
            // Only a plan or a template is repriced as a rule, so an invoice's updates are looked for only if it
            // differs.
            Money price = entry.balance() != null
                            && match.remote().totalWarning(entry.total()).isEmpty()
                    ? entry.total()
                    : ledger.documents().priceOf(entry);
            String warning = match.remote().totalWarning(price);
            boolean differs = !warning.isEmpty();
            if (differs) {
                found.add(about(entry, Kind.TOTAL_DIFFERS, price, match.remote().total(), warning));
            } else if (entry.hasOwnAmount() && !entry.receipt().isVoid()) {
                report.countAgreed(account, entry.effect(), price);
            }
            if (entry.hasOwnAmount()) {
                ledger.mismatches()
                        .note(entry, (differs && !match.remote().is(PaymentStatus.CANCELLED)) ? warning : "");
            }
        }
        unmatched.clear();
        if (!found.isEmpty()) {
            Iterator<Optional<String>> acknowledged =
                    ledger.mismatches().keep(found, askedAt).iterator();
            found.forEach(one -> report.add(one, acknowledged.next()));
            found.clear();
        }
    }

    private Discrepancy fromElsewhere(Remote record) {
        String currency = requireNonNullElse(record.text("currency"), requireNonNullElse(usualCurrency, ""));
        BigDecimal total = record.total();
        return new Discrepancy(
                account,
                create.name(),
                Kind.ONLY_AT_PROVIDER.word(),
                Words.shorten(record.id(), 500),
                null,
                firstOf(record, "number", "reference"),
                firstOf(record, "customer", "customer_email", "customer_code", "customer_id"),
                "",
                total == null ? "" : total.toPlainString(),
                currency,
                record.describe());
    }

    private static String firstOf(Remote record, String... fields) {
        return Stream.of(fields)
                .map(record::text)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    private Discrepancy about(
            Entry ours, Kind kind, @Nullable Money total, @Nullable BigDecimal theirs, String message) {
        return new Discrepancy(
                account,
                create.name(),
                kind.word(),
                requireNonNull(ours.receipt().providerId()),
                ours.id(),
                ours.identity().reference(),
                requireNonNullElse(ours.customer(), ""),
                total == null ? "" : total.amount().toPlainString(),
                theirs == null ? "" : theirs.toPlainString(),
                total == null ? "" : total.currency(),
                message);
    }

    /** A request in flight may have made it. */
    private boolean isUnderWay(Remote remote) {
        return Optional.ofNullable(remote.text("reference"))
                .flatMap(reference -> ledger.documents().holderOf(new Identity(account, create.name(), reference)))
                .map(Stored::entry)
                .filter(holder -> holder.state() == State.SENDING || (holder.isUnderWay() && holder.mayHaveActed()))
                .isPresent();
    }

    private void missing(Entry entry) {
        boolean deleted = wasChangedBy(entry, "delete");
        ObjectNode gone = Json.object()
                .put("id", entry.receipt().providerId())
                .put("payment_status", deleted ? PaymentStatus.CANCELLED.code() : null)
                .put("status", deleted ? "deleted" : Entry.Receipt.MISSING);
        ledger.payments().refresh(account, create.name(), List.of(new Remote(gone, gone)), askedAt);
        if (!deleted) {
            found.add(about(
                    entry, Kind.ONLY_IN_LEDGER, entry.total(), null, "delivered, but the provider does not show it"));
        }
    }

    /** Whether a delivered row of ours explains the difference. */
    private boolean wasChangedBy(Entry entry, String verb) {
        return ledger.documents().rowsNaming(entry).stream()
                .anyMatch(change -> change.state() == State.DELIVERED
                        && change.identity().operation().equals(create.resource() + "." + verb));
    }

    private void remark(Kind kind, String message) {
        report.remark(account, create.name(), kind, message);
    }
}
