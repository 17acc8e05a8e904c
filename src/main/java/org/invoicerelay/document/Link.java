package org.invoicerelay.document;

import java.util.List;
import java.util.Optional;

/**
 * A cell that names an object at the provider, by the sender's reference or as {@code id:} and the provider's id.
 *
 * @param resources the kinds of object it may name, in order of preference
 * @param optional whether the document may go without it when the ledger has never seen that reference
 */
public record Link(String column, List<String> resources, String value, boolean optional) {
    public static final String TARGET = "target";
    public static final String ID_PREFIX = "id:";

    public Optional<String> givenId() {
        return value.startsWith(ID_PREFIX)
                ? Optional.of(value.substring(ID_PREFIX.length()).strip())
                : Optional.empty();
    }

    /** The key under which rows that touch one object find each other. */
    public static String subject(String resource, String name) {
        return resource + ":" + name;
    }

    /** The key under which a request template finds the provider's id, such as {@code target_invoice}. */
    public String key(String resource) {
        return column + "_" + resource;
    }
}
