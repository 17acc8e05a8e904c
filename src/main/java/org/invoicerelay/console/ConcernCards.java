package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Concerns;
import org.invoicerelay.document.Columns;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.results.internal.Concern;
import org.invoicerelay.results.internal.Concern.Kind;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;

/** What needs a person, in the overview's words and with a link to where it is dealt with. */
record ConcernCards(Relay relay) {
    static final int OF_EACH_KIND = 8;
    private static final int DOUBTS_SHOWN_SINGLY = 3;

    /**
     * @param kind the class of its tag
     * @param refusedFile the key by which a refused file is dismissed
     */
    public record Card(
            String kind,
            String title,
            UserMessage detail,
            @Nullable String link,
            String action,
            @Nullable String refusedFile) {
        Card(String kind, String title, UserMessage detail, @Nullable String link, String action) {
            this(kind, title, detail, link, action, null);
        }

        Card(String kind, String title, String detail, @Nullable String link, String action) {
            this(kind, title, UserMessage.of(detail), link, action);
        }
    }

    List<Card> all() {
        // Doubtful replacements are among their batch's faults.
        return Stream.of(Kind.values())
                .filter(kind -> kind != Kind.DOUBTFUL_REPLACEMENT)
                .flatMap(this::cardsOf)
                .toList();
    }

    /** Many doubts or mismatches have a page of their own, to which one card leads. */
    private Stream<Card> cardsOf(Kind kind) {
        List<Concern> found = new Concerns(relay).of(kind == Kind.MISMATCH ? OF_EACH_KIND + 1 : OF_EACH_KIND, kind);
        if (kind == Kind.DOUBT && found.size() > DOUBTS_SHOWN_SINGLY) {
            return Stream.of(new Card(
                    "in_doubt",
                    Texts.of("overview.doubts", relay.ledger().doubts().count()),
                    Texts.of("overview.doubts.what"),
                    "/doubts",
                    Texts.of("overview.action.decide")));
        } else if (kind == Kind.MISMATCH && found.size() > OF_EACH_KIND) {
            return Stream.concat(
                    found.stream().limit(OF_EACH_KIND).map(ConcernCards::cardOf),
                    Stream.of(new Card(
                            "mismatch",
                            Texts.of("overview.mismatches"),
                            Texts.of("overview.mismatches.what"),
                            "/reconciliation",
                            Texts.of("overview.action.open"))));
        }
        return found.stream().map(ConcernCards::cardOf);
    }

    private static Card cardOf(Concern concern) {
        String open = Texts.of("overview.action.open");
        String name = concern.subject();
        UserMessage detail = concern.detail();
        return switch (concern.kind()) {
            case APPROVAL ->
                ofBatch(
                        concern,
                        "approval",
                        Texts.of("overview.approval", detail.text()),
                        Texts.of("overview.action.review"));
            case GROWN_FILE -> ofBatch(concern, "conflict", detail.text(), open);
            case PAUSED_ACCOUNT -> new Card("paused", Texts.of("overview.account", name), detail, "/accounts", open);
            case UNUSABLE_ACCOUNT -> new Card("paused", Texts.of("overview.account", name), detail, null, "");
            case STOPPED_BATCH -> ofBatch(concern, "paused", Texts.of("overview.stopped", detail.text()), open);
            case SOURCE_DOWN ->
                new Card(
                        "down", Texts.of("overview.source", name), Texts.of("overview.source.what"), "/accounts", open);
            case STUCK_LISTENER ->
                new Card("failed", Texts.of("overview.listener", name), Texts.of("overview.listener.what"), null, "");
            case REFUSED_FILE ->
                new Card(
                        "refused",
                        Texts.of("overview.refused"),
                        UserMessage.of(Texts.of("overview.refused.what", detail.text())),
                        null,
                        "",
                        name);
            case DOUBT ->
                ofDocument(
                        concern,
                        "in_doubt",
                        requireNonNull(concern.entry()).progress().needsPerson()
                                ? Texts.of("overview.action.decide")
                                : open);
            case MISMATCH -> ofDocument(concern, "mismatch", open);
            case MISSING -> ofDocument(concern, "only_in_ledger", open);
            case FROM_ELSEWHERE ->
                new Card("only_at_provider", Texts.of("overview.account", name), detail, concern.path(), open);
            case NOT_COMPARED ->
                new Card("not_compared", Texts.of("overview.account", name), detail, concern.path(), open);
            case PAID_VOID -> {
                Entry entry = requireNonNull(concern.entry());
                yield new Card(
                        "conflict",
                        Texts.of("overview.paidVoid", entry.identity().reference()),
                        detail,
                        "/documents/" + entry.id(),
                        open);
            }
            case DOUBTFUL_REPLACEMENT, FAULTS -> ofFaults(concern);
        };
    }

    private static Card ofFaults(Concern faults) {
        String status = requireNonNull(faults.entry()).state().status();
        boolean onlyLook = List.of("conflict", "withdrawn").contains(status);
        String action = onlyLook ? Texts.of("overview.action.open") : Texts.of("overview.action.correct");
        if (faults.documents() == 1) {
            return ofDocument(faults, status, action);
        }
        Batch batch = requireNonNull(faults.batch());
        return new Card(
                status,
                Texts.of("overview.faults", faults.documents(), batch.fileName()),
                Texts.of("overview.faults.first", faults.detail().onPage()),
                "/batches/" + batch.name() + (onlyLook ? "?status=" + status : "/fix"),
                action);
    }

    private static Card ofBatch(Concern concern, String kind, String detail, String action) {
        Batch batch = requireNonNull(concern.batch());
        return new Card(kind, batch.fileName(), detail, concern.path(), action);
    }

    private static Card ofDocument(Concern concern, String kind, String action) {
        Entry entry = requireNonNull(concern.entry());
        String title = Stream.of(
                        entry.identity().operation().equals(Columns.DEFAULT_OPERATION)
                                ? null
                                : Texts.find("operation." + entry.identity().operation())
                                        .orElse(null),
                        entry.identity().reference(),
                        entry.customer(),
                        entry.total() == null ? null : entry.total().display())
                .filter(part -> part != null && !part.isEmpty())
                .collect(joining(" · "));
        return new Card(
                kind,
                title,
                concern.detail(),
                concern.kind() == Kind.FAULTS ? "/documents/" + entry.id() : concern.path(),
                action);
    }
}
