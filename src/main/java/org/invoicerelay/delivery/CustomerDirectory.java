package org.invoicerelay.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Moments;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/**
 * Finds documents' customers at one account's provider, and creates those that are missing. Only the account's dispatcher
 * uses it, one customer at a time, so no two documents can both create theirs.
 */
final class CustomerDirectory {
    /** A customer is taken to be missing only by a list that is younger than this. */
    private static final Duration FRESH = Duration.ofMinutes(1);

    private static final int TRIES_TO_CREATE = 4;

    private final Account account;
    private final RouteInquiry inquiry;
    private final String ledgerId;
    private final Clock clock;
    private final JsonNode yaml;
    /** By customer, the request to create it that has had no answer yet. Only that very request is safe to repeat. */
    private final Map<String, Creation> unanswered = new HashMap<>();

    private CustomerIndex known;
    private @Nullable Instant listedAt;

    /** @param errors how many keys an error has spent, since a provider may give that error again under the same key */
    private record Creation(Request request, long batch, int errors) {}

    /** @param creation the request and reply that made it; null if it was there */
    record Found(String id, @Nullable Event creation) {}

    CustomerDirectory(Account account, RouteInquiry inquiry, String ledgerId, Clock clock) {
        this.account = account;
        this.inquiry = inquiry;
        this.ledgerId = ledgerId;
        this.clock = clock;
        this.yaml = account.mapping().fact("customers");
        this.known = emptyIndex();
    }

    private CustomerIndex emptyIndex() {
        return new CustomerIndex(yaml.path("names-are-unique").asBoolean());
    }

    void forget() {
        known = emptyIndex();
        listedAt = null;
    }

    /** Refuses a document whose customer cannot be had. */
    Found resolve(Document document, long batch) {
        String given = document.text("customer_id");
        Optional<String> id = given == null ? find(document).map(Remote::id) : Optional.of(given);
        if (id.isPresent()) {
            return new Found(id.get(), null);
        } else if (!account.createsCustomers()) {
            throw new Refusal("the provider has no customer with "
                    + CustomerKey.of(document).stream()
                            .map(key -> key.column + " " + Words.quote(key.textIn(document)))
                            .collect(joining(" or "))
                    + (yaml.has("create") ? "; create it there, or set create-customers: true" : "; create it there"));
        }
        return create(document, batch);
    }

    private Optional<Remote> find(Document document) {
        Optional<Remote> found = listedAt == null ? findByFilter(document) : known.find(document);
        if (found.isEmpty() && (listedAt == null || Moments.hasPassed(FRESH, listedAt, clock.instant()))) {
            listAll();
            return known.find(document);
        }
        return found;
    }

    /** Spares the whole list, but only where the document's strongest key matches: another customer may have that one. */
    private Optional<Remote> findByFilter(Document document) {
        List<CustomerKey> keys = CustomerKey.of(document);
        Supplier<Optional<Remote>> sure = () -> known.find(document)
                .filter(found ->
                        keys.get(0).valuesIn(found).contains(keys.get(0).valueIn(document)));
        for (CustomerKey key : keys) {
            String parameter = Json.text(yaml.path("filters").path(key.column));
            if (parameter != null && sure.get().isEmpty()) {
                list(Map.of(parameter, key.textIn(document)), known);
            }
        }
        return sure.get();
    }

    private void listAll() {
        CustomerIndex all = emptyIndex();
        list(Map.of(), all);
        known = all;
        listedAt = clock.instant();
    }

    private void list(Map<String, String> filter, CustomerIndex into) {
        List<Remote> customers = new ArrayList<>();
        boolean steady = inquiry.list(
                        yaml.path("list").asText(),
                        filter,
                        customer -> customers.add(new Remote(customer.fields(), MissingNode.getInstance())))
                .steady();
        if (!steady || customers.stream().anyMatch(customer -> customer.id().isEmpty())) {
            throw new Inquiry.Unanswered("its list of customers changed while it was read, or cannot be read");
        }
        customers.forEach(into::add);
    }

    private Found create(Document document, long batch) {
        Steps.Step step = account.mapping().customerCreation();
        CustomerKey strongest = CustomerKey.of(document).get(0);
        String customer = strongest + strongest.valueIn(document);
        unanswered.putIfAbsent(customer, new Creation(Steps.requestOf(account, step, document), batch, 0));
        for (int tries = 1; ; tries++) {
            Creation creation = requireNonNull(unanswered.get(customer));
            Instant start = clock.instant();
            Call call = inquiry.write(step, creation.request, keyOf(creation));
            Verdict verdict = requireNonNull(call.verdict());
            Reply reply = call.reply();
            if (verdict instanceof Verdict.Accepted accepted) {
                known.add(accepted.remote());
            } else if (verdict instanceof Verdict.Rejected || verdict instanceof Verdict.Unknown) {
                // It may be there now: a refusal may only say that an earlier request has taken the name.
                listedAt = null;
            }
            if (reply != null && reply.status() >= 500 && verdict instanceof Verdict.Unknown && step.replaysErrors()) {
                unanswered.put(customer, new Creation(creation.request, creation.batch, creation.errors + 1));
            }
            Optional<Remote> made = verdict instanceof Verdict.Accepted accepted
                    ? Optional.of(accepted.remote())
                    : listedAt == null ? find(document) : Optional.empty();
            if (made.isPresent() || verdict instanceof Verdict.Rejected) {
                unanswered.remove(customer);
                String id = made.orElseThrow(
                                () -> new Refusal("its customer could not be created: " + verdict.message()))
                        .id();
                return new Found(
                        id,
                        new Event(
                                Event.Kind.ACCEPTED,
                                start,
                                clock.instant(),
                                null,
                                Json.write(creation.request.toJson()),
                                reply == null ? null : reply.status(),
                                reply == null ? null : reply.text(),
                                UserMessage.of("its customer was created as " + id)));
            } else if (tries == TRIES_TO_CREATE || !(verdict instanceof Verdict.Unknown)) {
                throw Inquiry.Unanswered.after(verdict, false);
            }
        }
    }

    /**
     * The same after a crash, so that a request which is still on its way is not doubled. Another batch has other keys,
     * or a customer who was deleted would be given back for as long as the provider keeps them.
     */
    private String keyOf(Creation creation) {
        return UUID.nameUUIDFromBytes(
                        (ledgerId + creation.batch + " " + creation.errors + creation.request.toJson()).getBytes(UTF_8))
                .toString();
    }
}
