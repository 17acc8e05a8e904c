package org.invoicerelay.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.file.CallPart;

/**
 * An operation's {@code look-up}. An object is ours only if it shows our reference, total and customer.
 *
 * @param ignoresSince whether it must also find what was made long before the request
 */
record DeclaredLookUp(CallPart.LookUp part, MappingProcessor processor, Steps steps, boolean ignoresSince)
        implements LookUp {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\w+}");
    private static final String OURS = "{reference}";
    private static final String SEVERAL = "{references}";
    /** Keeps a query within what servers take as an address, however it is escaped. */
    private static final int LONGEST_REFERENCES = 1500;

    private static final String TARGET = "{target}";
    private static final String SINCE = "{since}";
    /** For a provider's clock that is behind ours. */
    private static final Duration MARGIN = Duration.ofHours(1);

    @Override
    public Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry) {

        Map<Long, Sighting> seen = new HashMap<>();
        if (isOneByOne()) {
            seen.putAll(LookUp.oneByOne(this::findOne).find(doubts, inquiry));
        } else {
            inQuestions(doubts).forEach(some -> seen.putAll(list(some, inquiry)));
        }
        if (namesSeveral()) {
            doubts.stream()
                    .filter(doubt -> doubt.document().reference().contains(separator()))
                    .forEach(doubt -> seen.computeIfPresent(
                            doubt.id(),
                            (id, sighting) -> new Sighting(
                                    sighting.matches(),
                                    sighting.lookAlikes(),
                                    "its reference contains the look-up's separator, so it may be there although the search did not find it",
                                    sighting.passing())));
        }
        if (!part.proves().equals("absence")) {
            String gap = part.because().orElse("provider.yaml does not say that this look-up proves absence")
                    + ", so it may be there although the search did not find it";
            seen.replaceAll((doubt, sighting) ->
                    new Sighting(sighting.matches(), sighting.lookAlikes(), gap, sighting.passing()));
        }
        return seen;
    }

    private boolean isOneByOne() {
        return part.get().isPresent() || asksWith(OURS) || asksWith(TARGET);
    }

    @Override
    public int documentsPerQuestion() {
        return isOneByOne() ? 1 : namesSeveral() ? part.most().orElse(50) : LookUp.super.documentsPerQuestion();
    }

    private String separator() {
        return part.separator().orElse(",");
    }

    private boolean namesSeveral() {
        return asksWith(SEVERAL);
    }

    private boolean asksWith(String placeholder) {
        return part.with().values().stream().anyMatch(value -> value.contains(placeholder));
    }

    private List<List<Doubt>> inQuestions(List<Doubt> doubts) {
        if (!namesSeveral()) {
            return List.of(doubts);
        }
        List<List<Doubt>> questions = new ArrayList<>();
        int length = 0;
        for (Doubt doubt : doubts) {
            length += doubt.document().reference().getBytes(UTF_8).length;
            if (questions.isEmpty()
                    || length > LONGEST_REFERENCES
                    || questions.get(questions.size() - 1).size() == documentsPerQuestion()) {
                questions.add(new ArrayList<>());
                length = doubt.document().reference().getBytes(UTF_8).length;
            }
            questions.get(questions.size() - 1).add(doubt);
        }
        return questions;
    }

    private Sighting findOne(Doubt doubt, Inquiry inquiry) {
        Document document = doubt.document();
        if (part.get().isEmpty()) {
            return requireNonNull(list(List.of(doubt), inquiry).get(doubt.id()));
        }
        return inquiry.get(part.get().get(), document.reference())
                .map(found ->
                        processor.referenceOf(found) == null ? found.with("reference", document.reference()) : found)
                .map(found ->
                        isSame(document, requireNonNullElse(processor.referenceOf(found), document.reference()), found)
                                ? Sighting.of(found)
                                : new Sighting(List.of(), List.of(found), null))
                .orElse(Sighting.absent());
    }

    private Map<Long, Sighting> list(List<Doubt> doubts, Inquiry inquiry) {
        Map<String, String> filter = new LinkedHashMap<>(part.with());
        filter.values().removeIf(value -> ignoresSince && value.contains(SINCE));
        Instant since =
                Collections.min(doubts.stream().map(Doubt::sentAt).toList()).minus(MARGIN);
        Map<String, String> values = Map.of(
                SINCE, Long.toString(since.getEpochSecond()),
                TARGET, doubts.get(0).ids().getOrDefault(Link.TARGET + "_invoice", ""),
                OURS, doubts.get(0).document().reference(),
                SEVERAL,
                        doubts.stream()
                                .map(doubt -> doubt.document().reference())
                                .collect(joining(separator())));
        // In one pass, so that a reference which looks like a placeholder stays text.
        filter.replaceAll((name, text) -> PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(), found.group()))));
        return new ListingLookUp(part.list(), all -> filter, any -> "", any -> "", this::compare).find(doubts, inquiry);
    }

    /** A provider may have trimmed, shortened or dropped the reference, so nothing that could be ours is passed over. */
    private ListingLookUp.Likeness compare(Doubt doubt, Remote found) {
        Document document = doubt.document();
        String reference = processor.referenceOf(found);
        if (reference != null && isSame(document, reference, found)) {
            return ListingLookUp.Likeness.SAME;
        }
        String ours = Identity.plain(document.reference());
        String theirs = Identity.plain(requireNonNullElse(reference, ""));
        boolean mayBeOurs = ours.equals(theirs)
                || (ours.startsWith(theirs)
                        && (found.total() == null || Rules.sameTotal(document, found))
                        && processor.isForCustomerOf(document, found));
        return mayBeOurs ? ListingLookUp.Likeness.SIMILAR : ListingLookUp.Likeness.OTHER;
    }

    private boolean isSame(Document document, String reference, Remote found) {
        return reference.equals(document.reference())
                && (Rules.sameTotal(document, found) || steps.isEmptyDraft(found))
                && processor.isForCustomerOf(document, found);
    }
}
