package org.invoicerelay.provider.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An operation, one of its steps, or the call that creates a customer. They share one record because the step that
 * creates an object also has the keys of its operation.
 */
public record CallPart(
        JsonNode yaml,
        // Of any call
        String call,
        Optional<String> kind,
        String request,
        String reply,
        Optional<String> body,
        List<ErrorPart> errors,
        String repeat,
        Optional<Several> several,
        Optional<Idempotency> idempotency,
        List<String> leaves,
        // Of a step
        String name,
        Map<String, String> headers,
        Optional<String> cache,
        Optional<Map<String, List<String>>> when,
        Map<String, String> onlyWith,
        boolean onlyIfTotalAgrees,
        // Of an operation that writes
        List<CallPart> steps,
        String effect,
        Optional<String> lines,
        List<String> requires,
        List<String> carries,
        Map<String, Integer> maxLength,
        Map<String, Format> formats,
        List<String> target,
        Map<String, String> links,
        String alias,
        String readBy,
        String listedBy,
        Map<String, String> listedWith,
        Optional<LookUp> lookUp,
        // Of an operation that reads
        boolean unconfirmed,
        Optional<String> items,
        Map<String, List<String>> emptyWhen,
        Optional<ChangedSince> changedSince,
        Optional<Boolean> paged,
        Optional<PagingPart> paging,
        List<String> parameters) {

    /** The kind of a step that finds the customer. */
    public static final String CUSTOMER = "customer";

    public static final CallPart EMPTY = of(MissingNode.getInstance());

    /** One call for the requests of several documents. */
    public record Several(int most, Optional<String> call, String request, String reply, boolean atomic) {}

    /** The key goes in whichever of header, field and query is not empty. */
    public record Idempotency(String header, String field, String query, String kept, boolean replaysErrors) {}

    public record Format(String pattern, String expects) {}

    /** How to ask the provider whether it has a document. */
    public record LookUp(
            Optional<String> get,
            String list,
            Map<String, String> with,
            String proves,
            List<String> emptyDraft,
            Optional<Integer> most,
            Optional<String> separator,
            Optional<String> because,
            Optional<String> perCustomer,
            Optional<String> search) {}

    /** Where a list takes the time from which it shows changes. */
    public record ChangedSince(Optional<String> header, Optional<String> parameter) {}

    public static CallPart of(JsonNode yaml) {
        return RecordBinder.bind(yaml, CallPart.class);
    }

    public boolean reads() {
        return kind.orElse("").equals("read");
    }

    public boolean findsCustomer() {
        return kind.orElse("").equals(CUSTOMER);
    }
}
