package org.invoicerelay.delivery.internal.customers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.invoicerelay.delivery.RouteInquiry;
import org.invoicerelay.delivery.internal.http.Call;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Request;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.provider.internal.CustomerIndex;
import org.invoicerelay.provider.internal.CustomerKey;
import org.invoicerelay.provider.internal.SharedCall;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds documents' customers at one account's provider, and creates those that are missing. Only the account's dispatcher
 * uses it, so no two documents can both create theirs.
 */
public final class CustomerDirectory {
    private static final int TRIES_TO_CREATE = 4;

    private final Account account;
    private final RouteInquiry inquiry;
    private final Conditions conditions;
    private final String ledgerId;
    private final Clock clock;
    /** By customer, the request to create it that has had no answer yet. Only that very request is safe to repeat. */
    private final Map<String, Creation> unanswered = new HashMap<>();

    /** By customer's id, what a shared call did, until the first document for that customer takes it into its history. */
    private final Map<String, Event> created = new HashMap<>();

    /** By the id of a customer who has no code, that of the first document which this process has matched to it. */
    private final Map<String, String> codesUsed = new HashMap<>();

    private @Nullable CustomerFinder finder;

    /** @param errors how many keys an error has spent, since a provider may give that error again under the same key */
    private record Creation(Request request, long batch, int errors) {}

    /** @param creation the request and reply that made it; null if it was there */
    public record Found(Remote customer, @Nullable Event creation) {}

    public CustomerDirectory(
            Account account, RouteInquiry inquiry, Conditions conditions, String ledgerId, Clock clock) {
        this.conditions = conditions;
        this.account = account;
        this.inquiry = inquiry;
        this.ledgerId = ledgerId;
        this.clock = clock;
    }

    /** Every account has a directory, but only a provider with this part has a step that finds customers. */
    private ProviderFile.Customers declared() {
        return account.mapping()
                .file()
                .customers()
                .orElseThrow(() -> new Refusal("provider.yaml has a step with kind: customer, but no customers"));
    }

    private CustomerFinder finder() {
        finder = finder == null ? new CustomerFinder(account, declared(), inquiry, conditions, clock) : finder;
        return finder;
    }

    public void forget() {
        finder = null;
    }

    public boolean isUnasked(Document document) {
        return finder().isUnasked(document);
    }

    /** Asks for the customers of many documents together, which takes fewer calls than one by one. */
    public void lookUp(List<Document> documents) {
        if (!documents.isEmpty()) {
            finder().lookUp(documents);
        }
    }

    /**
     * Creates the missing customers of these documents in as few calls as the provider allows.
     * Whatever this does not achieve is left to {@link #resolve}, which also words the faults.
     */
    public void createTogether(List<Document> documents) {
        if (documents.isEmpty()) {
            return;
        }
        finder().prove(documents);
        List<Document> parents = documents.stream()
                .filter(document -> account.createsCustomers() && !isCredit(document))
                .flatMap(document -> parentOf(document).filter(any -> isMissing(document)).stream())
                .toList();
        createTogether(parents);
        SharedCall shared = account.createsCustomers()
                ? SharedCall.of(account, account.mapping().customerCreation()).orElse(null)
                : null;

        Map<Document, Request> missing = shared == null ? Map.of() : missingOf(documents);
        List<Document> firsts = List.copyOf(missing.keySet());
        for (int from = 0; shared != null && from + 1 < firsts.size(); from += shared.most()) {
            List<Document> some = firsts.subList(from, Math.min(firsts.size(), from + shared.most()));
            List<Request> requests = some.stream().map(missing::get).toList();
            Instant start = clock.instant();
            Call call = inquiry.write(
                    shared.step(),
                    shared.operation(),
                    shared.join(requests),
                    UUID.randomUUID().toString());
            List<Optional<Reply>> parts = call.verdict() instanceof Verdict.Accepted
                    ? shared.divide(requests, requireNonNull(call.reply()))
                    : List.of();
            for (int i = 0; i < some.size(); i++) {
                Reply part = i < parts.size() ? parts.get(i).orElse(null) : null;
                if (part != null
                        && account.processor().judge(account, shared.step().call(), part)
                                instanceof Verdict.Accepted accepted) {
                    finder().add(accepted.remote());
                    created.put(
                            accepted.remote().id(), creation(accepted.remote().id(), start, requests.get(i), part));
                } else {
                    finder().doubtAbsence(some.get(i));
                }
            }
            if (call.verdict() instanceof Verdict.NotTaken || call.verdict() instanceof Verdict.AccountRefused) {
                throw Inquiry.Unanswered.after(call.verdict(), false);
            }
        }
    }

    /** For each customer who is missing, the first document that names it, with the request that would create it. */
    private Map<Document, Request> missingOf(List<Document> documents) {
        Map<Document, Request> missing = new LinkedHashMap<>();
        CustomerIndex planned = new CustomerIndex(account);
        for (Document document : documents) {
            try {
                if (!isCredit(document)
                        && existing(document).isEmpty()
                        && planned.find(document).isEmpty()) {
                    missing.put(
                            document,
                            requestToCreate(
                                    document,
                                    parent ->
                                            existing(parent).orElseThrow(() -> new Refusal("its parent is missing"))));
                    planned.add(CustomerKey.asCustomer(document));
                }
            } catch (Refusal e) {
                LoggerFactory.getLogger(CustomerDirectory.class).trace("Left to be refused alone", e);
            }
        }
        return missing;
    }

    private boolean isMissing(Document document) {
        try {
            return existing(document).isEmpty();
        } catch (Refusal guess) {
            return false;
        }
    }

    /** For a name such as {@code Parent:Child}, the same document with the parent's name as all that it says of its customer. */
    private Optional<Document> parentOf(Document document) {
        String name = requireNonNullElse(document.text("customer_name"), "");
        return declared()
                .separator()
                .map(name::lastIndexOf)
                .filter(end -> end > 0)
                .map(end -> {
                    ObjectNode fields = document.fields().deepCopy();
                    fields.properties().removeIf(field -> Columns.isOfCustomer(field.getKey()));
                    return new Document(
                            document.identity(),
                            fields.put("customer_name", name.substring(0, end).strip()),
                            document.lines(),
                            document.receivedOn());
                });
    }

    private Request requestToCreate(Document document, Function<Document, Remote> findParent) {
        ObjectNode replies = Json.object();
        replies.putObject("parent")
                .put("id", parentOf(document).map(findParent).map(Remote::id).orElse(null));
        return Steps.requestOf(account, account.mapping().customerCreation(), document, replies);
    }

    private Event creation(String id, Instant start, Request request, @Nullable Reply reply) {
        return new Event(
                Event.Kind.ACCEPTED,
                start,
                clock.instant(),
                null,
                Json.write(request.toJson()),
                reply == null ? null : reply.status(),
                reply == null ? null : reply.text(),
                UserMessage.of("its customer was created as " + id));
    }

    /** Empty if it is missing, or it would be a guess. */
    public Optional<String> idOf(Document document) {
        try {
            return Optional.ofNullable(document.text("customer_id"))
                    .or(() -> finder().findRoughly(document).map(Remote::id));
        } catch (Refusal guess) {
            return Optional.empty();
        }
    }

    private Optional<Remote> existing(Document document) {
        String given = document.text("customer_id");
        return given == null ? finder().find(document) : Optional.of(Remote.withId(given));
    }

    /** Nobody who is new can have been billed, so a credit note for such a customer is a slip. */
    private boolean isCredit(Document document) {
        return account.mapping().effectOf(document.identity().operation()) == Effect.CREDIT;
    }

    /** Refuses a document whose customer cannot be had. */
    public Found resolve(Document document, long batch) {
        Optional<Remote> found = existing(document);
        if (found.isPresent()) {
            requireOneCode(found.get(), document);
            return new Found(found.get(), created.remove(found.get().id()));
        } else if (!account.createsCustomers() || isCredit(document)) {
            throw new Refusal("the provider has no customer with "
                    + CustomerKey.of(document).stream()
                            .map(key -> key.column + " " + Words.quote(key.textIn(document)))
                            .collect(joining(" and "))
                    + (isCredit(document)
                            ? "; name the customer who was billed"
                            : declared().create().isPresent()
                                    ? "; create it there, or set create-customers: true"
                                    : "; create it there"));
        }
        return create(document, batch);
    }

    /** A customer who has no code at the provider fits any, and two firms of one name would be billed as one. */
    private void requireOneCode(Remote customer, Document document) {
        if (!document.has("customer_id")
                && document.has(CustomerKey.CODE.column)
                && CustomerKey.CODE.valuesIn(customer).isEmpty()) {
            String code = CustomerKey.CODE.valueIn(document);
            if (!codesUsed.computeIfAbsent(customer.id(), id -> code).equals(code)) {
                throw new Refusal(
                        "the provider's customer " + customer.id()
                                + " has no code, and was just used for another customer_code; give it its code at the provider, or give the right one's id as customer_id");
            }
        }
    }

    private Found create(Document document, long batch) {
        Steps.Step step = account.mapping().customerCreation();
        // A code names one customer. Without one, it takes both the address and the name.
        String customer = CustomerKey.of(document).stream()
                .limit(document.has(CustomerKey.CODE.column) ? 1 : 2)
                .map(key -> key + key.valueIn(document))
                .collect(joining("\n"));
        if (!unanswered.containsKey(customer)) {
            Request request =
                    requestToCreate(document, parent -> resolve(parent, batch).customer());
            unanswered.put(customer, new Creation(request, batch, 0));
        }
        for (int tries = 1; ; tries++) {
            Creation creation = requireNonNull(unanswered.get(customer));
            Instant start = clock.instant();
            Call call = inquiry.write(step, step.call(), creation.request, keyOf(creation));
            Verdict verdict = requireNonNull(call.verdict());
            Reply reply = call.reply();
            if (verdict instanceof Verdict.Accepted accepted) {
                unanswered.remove(customer);
                finder().add(accepted.remote());
                return new Found(accepted.remote(), creation(accepted.remote().id(), start, creation.request, reply));
            }
            boolean unknown = verdict instanceof Verdict.Unknown;
            if (!unknown && !(verdict instanceof Verdict.Rejected)) {
                throw Inquiry.Unanswered.after(verdict, false);
            }
            if (unknown && reply != null && reply.status() >= 500 && step.replaysErrors()) {
                unanswered.put(customer, new Creation(creation.request, creation.batch, creation.errors + 1));
            }
            // It may be there now. Even a refusal may only say that an earlier request has taken the name.
            finder().doubtAbsence(document);
            Optional<Remote> there = finder().find(document);
            if (there.isPresent() || !unknown) {
                unanswered.remove(customer);
                Remote found =
                        there.orElseThrow(() -> new Refusal("its customer could not be created: " + verdict.message()));
                return new Found(found, unknown ? creation(found.id(), start, creation.request, reply) : null);
            } else if (tries == TRIES_TO_CREATE) {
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
