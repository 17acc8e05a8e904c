package org.invoicerelay.ledger;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.support.Json;
import org.jspecify.annotations.Nullable;

/** A valid document's entry together with its content, which is parsed only when it is needed. */
public record Stored(Entry entry, String content, String receivedOn) {
    /** In an outline, what the provider showed of the object. */
    public static final String SHOWN = "shown";

    private static final String OUTLINE = "{\"outline\":true,";

    public Document document() {
        return Document.fromContent(entry.identity(), content, Document.day(receivedOn));
    }

    /** The same as {@link #differences(String)}, with the customer of a record that a recovery has read at the provider. */
    public List<String> differences(String copy, Sequencer.Objections checks) {
        JsonNode shown = isOutline() ? Json.read(content).path(SHOWN) : MissingNode.getInstance();
        return shown.isObject()
                        && !checks.isForCustomer(
                                Document.fromContent(entry.identity(), copy, LocalDate.EPOCH), new Remote(shown, shown))
                ? Stream.concat(Stream.of("customer"), differences(copy).stream())
                        .toList()
                : differences(copy);
    }

    /** Names what differs in a copy; empty if it is the same document. */
    public List<String> differences(String copy) {
        if (!isOutline()) {
            return Document.differences(content, copy);
        }
        Money total =
                Document.fromContent(entry.identity(), copy, LocalDate.EPOCH).total();
        if (!Objects.equals(entry.total(), total)) {
            return List.of(entry.total() == null ? "total, which the provider did not show" : "total");
        }
        String ours = fingerprintOf(content);
        String theirs = fingerprintOf(copy);
        // An older release's digest covers the kept details too, so a copy that has lost those can be compared only by
        // its total.
        boolean comparable = ours.startsWith(Document.OF_ROWS)
                || KeptDetails.in(Json.read(copy))
                        .filter(kept -> kept.cells().containsValue(""))
                        .isEmpty();
        return !comparable
                        || ours.isEmpty()
                        || theirs.isEmpty()
                        || ours.equals(theirs)
                        || ours.equals(Document.fingerprint(copy))
                ? List.of()
                : List.of("details that have been erased");
    }

    /** Empty if nothing more than the total is known. */
    public static String fingerprintOf(String content) {
        return content.startsWith(OUTLINE)
                ? Json.read(content).path("erased").asText()
                : Document.fingerprintOfRows(content);
    }

    /** What is left of an erased document: enough to tell a duplicate from a conflict. */
    public static String erased(@Nullable Money total, String fingerprint) {
        return OUTLINE + "\"erased\":\"" + fingerprint + "\"," + outline(total).substring(OUTLINE.length());
    }

    /** Whether this is not yet sent, and a copy that corrects it would take its place. */
    public boolean isReplacedBy(Document copy) {
        return List.of(State.WAITING, State.QUEUED).contains(entry.state())
                && !Document.differences(content, copy.content()).isEmpty()
                && copy.isForSameCustomer(document());
    }

    public boolean isErased() {
        return content.startsWith(OUTLINE + "\"erased\"");
    }

    /** Whether its content is gone but for the total: it was erased, or recovered from a source that knew no more. */
    public boolean isOutline() {
        return content.startsWith(OUTLINE);
    }

    public static String outline(@Nullable Money total) {
        return OUTLINE
                + (total == null
                        ? "\"lines\":[]}"
                        : "\"currency\":" + Json.write(total.currency()) + ",\"lines\":[{\"quantity\":1,\"unit_price\":"
                                + total.amount().toPlainString() + "}]}");
    }
}
