package org.invoicerelay.provider;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Remote;
import org.jspecify.annotations.Nullable;

/**
 * The part of a provider that data cannot say: its rules, its arithmetic, its credentials, how to read its errors and
 * how to ask it about a lost reply. Implementations hold no state.
 */
public interface MappingProcessor {

    /** Adds the faults that provider.yaml cannot express. Called on documents whose cells could all be read. */
    void validate(Account account, Document document, Faults faults);

    /** Adds computed values for the request template. All arithmetic belongs here: JSLT computes in doubles. */
    void compute(Account account, Document document, ObjectNode model);

    /** Whether {@link #compute} puts a null for what it has no value for. If so, a template that reads any other field is an error. */
    default boolean computesEveryField() {
        return false;
    }

    /** The per cent that the provider itself adds to every line, whatever the request says; null if it adds none. */
    default @Nullable BigDecimal addedTaxRate(Account account) {
        return null;
    }

    /** The headers that carry the key. */
    Map<String, String> credentials(String apiKey);

    /** The body as it goes on the wire, for a provider that wants its key there. Must not change its argument. */
    default JsonNode signed(JsonNode body, String apiKey) {
        return body;
    }

    default Verdict judge(Account account, Operation operation, Reply reply) {
        return HttpVerdicts.judge(account.mapping(), operation, reply);
    }

    /** How to find what a create operation made; empty if the provider cannot be asked. */
    default Optional<LookUp> lookUp(Account account, Operation create) {
        return Optional.empty();
    }

    /** The same for look-first, which must also find what was made on another day; empty if the provider keeps no reference. */
    default Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return lookUp(account, create);
    }

    /** Our reference as an object shows it; null if it shows none. */
    default @Nullable String referenceOf(Remote remote) {
        return remote.text("reference");
    }

    /** False only if the object shows that it is another customer's. */
    default boolean isForCustomerOf(Document document, Remote remote) {
        return true;
    }

    /** The kinds of object that this document's {@code target} may name, in order of preference. */
    default List<String> targetKinds(Operation operation, Document document) {
        return operation.targets();
    }

    /** Why the document does not fit the object that one of its columns names, as that object was last delivered. */
    default Optional<String> objection(Document document, String column, Remote linked) {
        return Optional.empty();
    }

    /** Empty if the provider sends none. */
    default Optional<Webhook> webhook() {
        return Optional.empty();
    }

    /** False for a signed event that this account must discard, such as one from a test mode. */
    default boolean isMeantFor(Account account, JsonNode event) {
        return true;
    }

    /** Batch rows, as cells by column name, to issue once this invoice is paid. */
    default List<Map<String, String>> whenPaid(Account account, String reference, Remote invoice) {
        return List.of();
    }
}
