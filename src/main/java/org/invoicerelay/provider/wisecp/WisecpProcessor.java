package org.invoicerelay.provider.wisecp;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Line;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** WISECP adds tax itself, and its list, where an installation has one, can show only that an invoice exists. */
public final class WisecpProcessor extends DeclaredProcessor {
    private static final Pattern ABOUT_THE_KEY =
            Pattern.compile("(?iu)api[ _-]?(key|anahtar|credential)|authenticat|ip address");

    /** WISECP documents no error codes, so a refused key can be told only by its words, in English or Turkish. */
    private static final Pattern ABOUT_THE_ACCOUNT = Pattern.compile(
            "(?iu)api[ _-]?(key|anahtar|credential)|unauthori[sz]ed|authenticat|access denied|permission|ip address|yetki");

    public WisecpProcessor() {
        super("wisecp");
    }

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Rules.matches(document, "customer_id", "\\d{1,18}", "is not a WISECP user number", faults);
        Rules.requireDueDate(document, faults);
        Rules.requireDescriptions(document, faults);
        String status = requireNonNullElse(document.text("wisecp.status"), "unpaid");
        if (List.of("paid", "pending").contains(status) && !document.has("wisecp.payment_date")) {
            faults.add("wisecp.payment_date", "is required when wisecp.status is " + status);
        }
        if (status.equals("refunded") && !document.has("wisecp.refund_date")) {
            faults.add("wisecp.refund_date", "is required when wisecp.status is refunded");
        }
        BigDecimal postage = Json.decimal(document.fields().path("wisecp.send_bill_to_address"));
        if (postage != null && Money.plain(postage).scale() > 0) {
            faults.add("wisecp.send_bill_to_address", "is not a whole amount, and WISECP may drop its decimal point");
        }
        Rules.totalAboveZero(document, faults);
        validateTax(account, document, faults);
    }

    @Override
    public @Nullable BigDecimal addedTaxRate(Account account) {
        BigDecimal rate = new BigDecimal(account.options().getOrDefault("tax-rate", "0"));
        return (rate.signum() == 0 || takesTaxOut(account)) ? null : rate;
    }

    private static boolean takesTaxOut(Account account) {
        return "inclusive".equals(account.options().get("taxation-type"));
    }

    private void validateTax(Account account, Document document, Faults faults) {
        String installed = account.options().get("tax-rate");
        for (int i = 0; i < document.lines().size(); i++) {
            Line line = document.lines().get(i);
            if (line.taxRate().signum() == 0) {
                continue;
            }
            String column = line.taxAmount() == null ? "tax_rate" : "tax_amount";
            if (installed == null) {
                faults.addToLine(
                        i,
                        column,
                        "cannot be sent: WISECP adds tax itself; state its rate as the account's tax-rate, or leave the cell empty");
            } else if (line.taxRate().compareTo(new BigDecimal(installed)) != 0) {
                faults.addToLine(i, column, "is not the " + installed + "% that this WISECP adds");
            } else if (takesTaxOut(account) && !document.taxIncluded()) {
                faults.addToLine(
                        i,
                        column,
                        "would not be added: this WISECP takes tax out of the prices, so give them with it, and tax_included");
            }
        }
        if (document.taxIncluded() && addedTaxRate(account) != null) {
            faults.add("tax_included", "cannot be sent: this WISECP adds tax to the prices, so give them without it");
        }
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        model.put("customer_number", Json.decimal(document.fields().path("customer_id")));
        model.put("due_day", String.valueOf(document.dueDate()));
        // The reference leads the staff notes: it is what a person searches for when a reply was lost.
        model.put(
                "staff_notes",
                Stream.of(document.reference(), document.text("title"), document.text("notes"))
                        .filter(Objects::nonNull)
                        .collect(joining(" | ")));
        model.set("items", WisecpItems.of(document));
    }

    @Override
    public @Nullable String referenceOf(Remote remote) {
        String notes = remote.text("notes");
        return notes == null ? null : firstPart(notes);
    }

    private static String firstPart(String notes) {
        return notes.split(" \\| ", 2)[0];
    }

    /** Empty under a mapping that has no list. */
    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return inList(create, WisecpProcessor::byDueDates);
    }

    @Override
    public Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return inList(create, doubts -> Map.of());
    }

    private Optional<LookUp> inList(Operation create, Function<List<Doubt>, Map<String, String>> filter) {
        return Optional.ofNullable(create.listedBy()).map(list -> (doubts, inquiry) -> {
            Map<Long, Sighting> sightings = new HashMap<>(new ListingLookUp(
                            list,
                            filter,
                            doubt -> Spelling.key(firstPart(doubt.document().reference())),
                            invoice -> Spelling.key(requireNonNullElse(referenceOf(invoice), "")),
                            this::compare)
                    .find(doubts, inquiry));
            sightings.replaceAll((id, seen) -> new Sighting(
                    seen.matches(),
                    seen.lookAlikes(),
                    "WISECP's list is undocumented, so it may be there although the search did not find it",
                    seen.passing()));
            return sightings;
        });
    }

    private static Map<String, String> byDueDates(List<Doubt> doubts) {
        SortedSet<LocalDate> days = doubts.stream()
                .map(doubt -> requireNonNullElse(
                        doubt.document().dueDate(), doubt.document().issueDate()))
                .collect(Collectors.toCollection(TreeSet::new));
        return Map.of(
                "filter[due_date_from]",
                days.first().minusDays(1).toString(),
                "filter[due_date_to]",
                days.last().plusDays(1).toString());
    }

    /** Its time of creation is whatever we sent, so the due date must tell this year's invoice from last year's. */
    private ListingLookUp.Likeness compare(Doubt doubt, Remote invoice) {
        Document document = doubt.document();
        if (!(invoice.text("notes") + " | ").startsWith(document.reference() + " | ")) {
            // It has the same key, so it may be ours under another spelling.
            return Rules.sameTotal(document, invoice) ? ListingLookUp.Likeness.SIMILAR : ListingLookUp.Likeness.OTHER;
        }
        String due = invoice.text("due");
        boolean same = isForCustomerOf(document, invoice)
                && Rules.sameTotal(document, invoice)
                && (due == null || due.startsWith(String.valueOf(document.dueDate())));
        return same ? ListingLookUp.Likeness.SAME : ListingLookUp.Likeness.SIMILAR;
    }

    @Override
    public Verdict judge(Account account, Operation operation, Reply reply) {
        Verdict byStatus = super.judge(account, operation, reply);
        if (!reply.json().path("status").asText().equals("error") || byStatus instanceof Verdict.NotTaken) {
            return byStatus;
        }
        String words = Words.shorten(reply.json().path("message").asText("no reason given"), 1000);
        if (byStatus instanceof Verdict.AccountRefused
                || (reply.status() < 500 && ABOUT_THE_ACCOUNT.matcher(words).find())) {
            return new Verdict.AccountRefused(
                    words,
                    reply.status() != 401 && !ABOUT_THE_KEY.matcher(words).find());
        }
        // With a 5xx, the error may have been thrown after the invoice was stored.
        return reply.status() >= 500 ? new Verdict.Unknown(reply.words()) : new Verdict.Rejected(words);
    }
}
