package org.invoicerelay.provider.internal;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;

/** What a customer is found by when a document has no {@code customer_id}. */
public enum CustomerKey {
    CODE("customer_code"),
    EMAIL("customer_email"),
    NAME("customer_name");

    /** What two spellings of one firm's name may differ in, besides case and punctuation. */
    private static final Pattern LEGAL_FORM = Pattern.compile(
            "^the |( (and )?(co|company|pty|pte))?( (ltd|limited|llc|llp|lp|plc|inc|incorporated|corp|corporation|gmbh|ag|kg|sa|sas|sarl|srl|sl|bv|nv|ab|as|oy))?$");

    private static final Pattern SPACES = Pattern.compile("\\s+");

    public final String column;

    CustomerKey(String column) {
        this.column = column;
    }

    /** Those that the document gives. */
    public static List<CustomerKey> of(Document document) {
        return Stream.of(values()).filter(key -> document.has(key.column)).toList();
    }

    /** The customer that a document would create, under the document's reference in place of an id. */
    public static Remote asCustomer(Document document) {
        ObjectNode fields = Json.object().put("id", document.reference());
        of(document).forEach(key -> fields.put(key.field(), key.textIn(document)));
        return new Remote(fields, MissingNode.getInstance());
    }

    private String field() {
        return this == NAME ? "customer" : column;
    }

    /** As the document writes it. Of several e-mail addresses, the first counts. */
    public String textIn(Document document) {
        return Json.texts(document.fields().path(column)).get(0);
    }

    public String valueIn(Document document) {
        return comparable(textIn(document));
    }

    /** A provider may keep several e-mail addresses in one field, and a second code or name in another. */
    public List<String> valuesIn(Remote remote) {
        return Stream.concat(
                        Stream.ofNullable(remote.text(field())),
                        Json.texts(remote.fields()
                                        .path(
                                                this == NAME
                                                        ? "other_names"
                                                        : "other_" + name().toLowerCase(Locale.ROOT) + "s"))
                                .stream())
                .flatMap(text -> this == EMAIL ? Stream.of(text.split("[,;]")) : Stream.of(text))
                .map(CustomerKey::comparable)
                .toList();
    }

    /** Whether the object shows another value than the document. One that shows none does not. */
    public boolean tellsApart(Document document, Remote remote) {
        List<String> theirs = valuesIn(remote);
        return !theirs.isEmpty() && !theirs.contains(valueIn(document));
    }

    /** Whether both have a name, and neither is part of the other, as "Acme" is of "Acme Ltd". */
    public static boolean namesAreUnrelated(Document document, Remote customer) {
        return document.has(NAME.column)
                && NAME.valuesIn(customer).stream()
                        .anyMatch(theirs -> !theirs.contains(NAME.valueIn(document))
                                && !NAME.valueIn(document).contains(theirs));
    }

    /** Whether the names differ in no more than case, punctuation and legal form. True if either has none. */
    public static boolean namesMayBeOneFirm(Document document, Remote customer) {
        List<String> theirs = NAME.valuesIn(customer);
        return !document.has(NAME.column)
                || theirs.isEmpty()
                || theirs.stream().map(CustomerKey::firmOf).anyMatch(firmOf(NAME.valueIn(document))::equals);
    }

    /** The name without case, punctuation and legal form. */
    public static String firmOf(String name) {
        String words = comparable(name)
                .replace("&", " and ")
                .replaceAll("[.'’]", "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}]+", " ")
                .strip();
        return LEGAL_FORM.matcher(words).replaceAll("").replace(" ", "");
    }

    /**
     * False only if an invoice at the provider shows that it is not for the document's customer.
     *
     * @param separator between the names of a parent and its sub-customer, of which an invoice may show only the last
     */
    public static boolean mayBeFor(Document document, Remote invoice, Optional<String> separator) {
        if (document.has(CODE.column)) {
            return !CODE.tellsApart(document, invoice);
        }
        List<String> names = NAME.valuesIn(invoice);
        boolean sameName = document.has(NAME.column)
                && spellingsOf(NAME.valueIn(document), separator).anyMatch(names::contains);
        return sameName || (document.has(EMAIL.column) ? !EMAIL.tellsApart(document, invoice) : names.isEmpty());
    }

    /**
     * Whether the strongest key that both have agrees; empty if they have none in common.
     *
     * @param emailComesFirst whether an e-mail address that agrees outweighs a name
     */
    static Optional<Boolean> agreesWith(
            Document document, Remote invoice, Optional<String> separator, boolean emailComesFirst) {
        return Stream.of(CODE, NAME, EMAIL)
                .filter(key ->
                        document.has(key.column) && !key.valuesIn(invoice).isEmpty())
                .findFirst()
                .map(key -> key != NAME
                        ? !key.tellsApart(document, invoice)
                        : spellingsOf(NAME.valueIn(document), separator)
                                        .map(CustomerKey::firmOf)
                                        .anyMatch(NAME.valuesIn(invoice).stream()
                                                .map(CustomerKey::firmOf)
                                                .toList()::contains)
                                || (emailComesFirst
                                        && document.has(EMAIL.column)
                                        && EMAIL.valuesIn(invoice).contains(EMAIL.valueIn(document))));
    }

    private static Stream<String> spellingsOf(String name, Optional<String> separator) {
        return separator
                .map(mark -> Stream.of(
                        name, name.substring(name.lastIndexOf(mark) + 1).strip()))
                .orElseGet(() -> Stream.of(name));
    }

    static String comparable(String text) {
        return SPACES.matcher(Normalizer.normalize(text, Normalizer.Form.NFC).strip())
                .replaceAll(" ")
                .toLowerCase(Locale.ROOT);
    }
}
