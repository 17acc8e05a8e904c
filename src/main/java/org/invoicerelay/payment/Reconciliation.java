package org.invoicerelay.payment;

import static java.util.stream.Collectors.joining;

import java.io.Writer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.results.SheetWriter;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** The report of where the ledger and the providers disagree. Rows are written as they are found. */
public final class Reconciliation {
    private final SheetWriter sheet;
    private final Map<String, Map<Kind, Long>> counts = new TreeMap<>();
    private final Map<String, List<Discrepancy>> remarks = new TreeMap<>();
    private final Map<String, Long> acknowledged = new TreeMap<>();
    private final Map<String, Map<Effect, Agreed>> agreed = new TreeMap<>();
    private long refreshed;

    private record Agreed(long count, List<Money> sums) {
        Agreed plus(Agreed more) {
            return new Agreed(count + more.count, Money.sums(Stream.concat(sums.stream(), more.sums.stream())));
        }
    }

    public enum Kind {
        ONLY_AT_PROVIDER,
        ONLY_IN_LEDGER,
        TOTAL_DIFFERS,
        /** The provider could have been asked, but did not answer in full. */
        NOT_CHECKED,
        /** The provider has no way to be asked. */
        CANNOT_BE_ASKED;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Reconciliation(SheetWriter sheet) {
        this.sheet = sheet;
    }

    /** A whole report, which begins with its headings. */
    static Reconciliation headed(Writer out) {
        SheetWriter sheet = new SheetWriter(out, true);
        sheet.write(List.of(
                "provider",
                "operation",
                "finding",
                "reference",
                "provider_id",
                "total",
                "provider_total",
                "message",
                "number",
                "customer",
                "currency",
                "acknowledged_by"));
        return new Reconciliation(sheet);
    }

    /** Takes over the counts of one about other accounts. */
    void include(Reconciliation other) {
        counts.putAll(other.counts);
        remarks.putAll(other.remarks);
        acknowledged.putAll(other.acknowledged);
        agreed.putAll(other.agreed);
        refreshed += other.refreshed;
    }

    boolean isUnchecked(String account) {
        return counts.getOrDefault(account, Map.of()).containsKey(Kind.NOT_CHECKED);
    }

    void begin(String account) {
        counts.put(account, new EnumMap<>(Kind.class));
    }

    /** For what kept some of an account from being compared. */
    void remark(String account, String operation, Kind kind, String message) {
        Discrepancy remark = Discrepancy.remark(account, operation, kind.word(), message);
        remarks.computeIfAbsent(account, name -> new ArrayList<>()).add(remark);
        add(remark, Optional.empty());
    }

    List<Discrepancy> remarksOn(String account) {
        return remarks.getOrDefault(account, List.of());
    }

    /** One that has been acknowledged is listed, but is no disagreement. */
    void add(Discrepancy one, Optional<String> acknowledgedBy) {
        if (acknowledgedBy.isPresent()) {
            acknowledged.merge(one.account(), 1L, Long::sum);
        } else {
            counts.computeIfAbsent(one.account(), name -> new EnumMap<>(Kind.class))
                    .merge(Kind.valueOf(one.kind().toUpperCase(Locale.ROOT)), 1L, Long::sum);
        }
        sheet.write(List.of(
                one.account(),
                one.operation(),
                one.kind(),
                one.document() == null ? "" : one.reference(),
                one.providerId(),
                one.total(),
                one.providerTotal(),
                one.message(),
                one.reference(),
                one.customer(),
                one.currency(),
                acknowledgedBy.orElse("")));
    }

    void countAgreed(String account, Effect effect, @Nullable Money total) {
        agreed.computeIfAbsent(account, name -> new EnumMap<>(Effect.class))
                .merge(effect, new Agreed(1, Stream.ofNullable(total).toList()), Agreed::plus);
    }

    /** Such as "40 invoices for 12,300.00 EUR, 1 plan"; empty for none. */
    String agreedAt(String account) {
        return agreed.getOrDefault(account, Map.of()).entrySet().stream()
                .map(one -> describe(one.getKey(), one.getValue()))
                .collect(joining(", "));
    }

    private static String describe(Effect effect, Agreed some) {
        String noun = effect == Effect.CREDIT ? "credit note" : effect == Effect.SCHEDULE ? "plan" : "invoice";
        return Words.count(some.count, noun)
                + (some.sums.isEmpty()
                        ? ""
                        : some.sums.stream().map(Money::display).collect(joining(" + ", " for ", "")));
    }

    void countRefreshed() {
        refreshed++;
    }

    public long refreshed() {
        return refreshed;
    }

    public boolean agrees() {
        return counts.values().stream()
                .flatMap(kinds -> kinds.keySet().stream())
                .allMatch(kind -> kind == Kind.CANNOT_BE_ASKED);
    }

    /** A line for each account. */
    public Map<String, String> byAccount() {
        Map<String, String> lines = new TreeMap<>();
        counts.forEach((account, kinds) -> {
            List<String> parts = new ArrayList<>();
            kinds.forEach((kind, count) -> {
                if (kind != Kind.NOT_CHECKED && kind != Kind.CANNOT_BE_ASKED) {
                    parts.add(count + " " + kind.word());
                }
            });
            remarksOn(account).stream()
                    .reduce((earlier, last) -> last)
                    .ifPresent(remark -> parts.add(remark.message()));
            String same = agreedAt(account)
                    + (acknowledged.containsKey(account) ? " (" + acknowledged.get(account) + " acknowledged)" : "");
            lines.put(
                    account,
                    parts.isEmpty()
                            ? "agrees with the ledger" + (same.isEmpty() ? "" : ": " + same)
                            : String.join("; ", parts) + (same.isEmpty() ? "" : "; agreed: " + same));
        });
        return lines;
    }
}
