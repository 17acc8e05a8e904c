package org.invoicerelay.provider.billgate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.Spelling;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.ListingLookUp.Likeness;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Sighting;
import org.jspecify.annotations.Nullable;

/** Everything Billgate creates can be listed, so its look-ups prove presence and absence alike. */
final class BillgateLookUps {
    private BillgateLookUps() {}

    static LookUp of(String resource) {
        return switch (resource) {
            case "invoice" ->
                new ListingLookUp(
                        "invoice.list",
                        doubts -> aroundIssueDates(doubts, 1),
                        doubt -> "",
                        remote -> remote.text("number") == null ? null : "",
                        BillgateLookUps::compareInvoice);
            case "recurring" -> byNumber(resource, BillgateLookUps::isSamePlan);
            case "template" -> byNumber(resource, (doubt, remote) -> Rules.sameTotal(doubt.document(), remote));
            case "customer" -> LookUp.oneByOne(BillgateLookUps::findCustomer);
            default -> byNumber(resource, BillgateLookUps::isSameSale);
        };
    }

    /** An invoice shows no time of creation, so its issue date must do. One that was renumbered may be ours too. */
    private static Likeness compareInvoice(Doubt doubt, Remote invoice) {
        Document document = doubt.document();
        String issued = invoice.raw().path("issue_date").asText();
        boolean sameDay =
                issued.isEmpty() || issued.startsWith(document.issueDate().toString());
        if (!key(document.reference()).equals(key(invoice.text("number")))) {
            return sameDay && isSameSale(doubt, invoice) ? Likeness.SIMILAR : Likeness.OTHER;
        }
        return sameDay && document.reference().equals(invoice.text("number")) && isSameSale(doubt, invoice)
                ? Likeness.SAME
                : Likeness.SIMILAR;
    }

    /** Billgate has no search. Where the documents state their dates, the list is kept to the months around them. */
    static LookUp invoicesByNumber() {
        return byNumber(
                "invoice",
                doubts -> doubts.stream().allMatch(doubt -> doubt.document().has("issue_date"))
                        ? aroundIssueDates(doubts, 92)
                        : Map.of(),
                BillgateLookUps::isSameSale);
    }

    private static LookUp byNumber(String resource, BiPredicate<Doubt, Remote> isSame) {
        return byNumber(resource, doubts -> Map.of(), isSame);
    }

    private static LookUp byNumber(
            String resource, Function<List<Doubt>, Map<String, String>> filter, BiPredicate<Doubt, Remote> isSame) {
        return new ListingLookUp(
                resource + ".list",
                filter,
                doubt -> key(doubt.document().reference()),
                remote -> remote.text("number") == null ? null : key(remote.text("number")),
                (doubt, remote) ->
                        doubt.document().reference().equals(remote.text("number")) && isSame.test(doubt, remote)
                                ? Likeness.SAME
                                : Likeness.SIMILAR);
    }

    /** A number that Billgate or a spreadsheet has respelt must not look absent. */
    private static String key(@Nullable String number) {
        return Spelling.key(String.valueOf(number));
    }

    /** The margin is at least a day, since the zone of the filter is not documented. */
    private static Map<String, String> aroundIssueDates(List<Doubt> doubts, int margin) {
        SortedSet<LocalDate> days = doubts.stream()
                .map(doubt -> doubt.document().issueDate())
                .collect(Collectors.toCollection(TreeSet::new));
        return Map.of(
                "start",
                days.first().minusDays(margin) + " 00:00:00",
                "end",
                days.last().plusDays(margin) + " 23:59:59");
    }

    private static boolean isSameSale(Doubt doubt, Remote remote) {
        Document document = doubt.document();
        if (document.has(Link.TARGET)) {
            return Stream.of("invoice", "receipt").anyMatch(source -> {
                String id = doubt.ids().get(Link.TARGET + "_" + source);
                return id != null && id.equals(remote.text(source + "_id"));
            });
        }
        return Rules.sameTotal(document, remote) && isSameCustomer(document, remote);
    }

    /** Billgate may show the name from its own address book, so an equal tax number will do. */
    static boolean isSameCustomer(Document document, Remote remote) {
        String taxNumber = BillgateRules.taxNumber(document);
        return (taxNumber != null && remote.text("tax_number") != null)
                ? taxNumber.equals(remote.text("tax_number"))
                : Rules.sameText(document.text("customer_name"), remote.text("customer"));
    }

    private static boolean isSamePlan(Doubt doubt, Remote plan) {
        String customer = doubt.document().has("customer_id")
                ? doubt.document().text("customer_id")
                : doubt.ids().get("customer_code_customer");
        return Rules.sameText(customer, plan.text("customer_id"))
                && Rules.sameText(doubt.ids().get("template_template"), plan.text("template_id"));
    }

    /** A listed customer does not show its code, but the list can be filtered by it. */
    private static Sighting findCustomer(Doubt doubt, Inquiry inquiry) {
        String code = requireNonNullElse(BillgateProcessor.ownName(doubt.document(), "customer_code"), "");
        LookUp byCode = new ListingLookUp(
                "customer.list",
                doubts -> Map.of("customer_code", code),
                any -> "",
                any -> "",
                (ours, remote) -> isSameCustomer(ours.document(), remote) ? Likeness.SAME : Likeness.SIMILAR);
        return requireNonNull(byCode.find(List.of(doubt), inquiry).get(doubt.id()));
    }
}
