package org.invoicerelay.provider.internal;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.support.Json;

/** What a customer is found by when a document has no {@code customer_id}, the strongest first. */
public enum CustomerKey {
    CODE("customer_code"),
    EMAIL("customer_email"),
    NAME("customer_name");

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

    /** A provider may keep several e-mail addresses in one field. */
    public List<String> valuesIn(Remote remote) {
        return Stream.ofNullable(remote.text(field()))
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

    private static String comparable(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .strip()
                .replaceAll("\\s+", " ")
                .toLowerCase(Locale.ROOT);
    }
}
