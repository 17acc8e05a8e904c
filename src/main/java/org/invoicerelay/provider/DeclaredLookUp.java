package org.invoicerelay.provider;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.internal.Questions;
import org.invoicerelay.provider.internal.RecordComparison;
import org.invoicerelay.provider.internal.file.CallPart;
import org.jspecify.annotations.Nullable;

/**
 * An operation's {@code look-up}. An object is ours only if it shows our reference, total and customer.
 *
 * @param ignoresSince whether it must also find what was made long before the request
 */
record DeclaredLookUp(Account account, CallPart.LookUp part, boolean ignoresSince) implements LookUp {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\w+}");
    private static final String OURS = "{reference}";
    private static final String SEVERAL = "{references}";
    private static final String TARGET = "{target}";
    private static final String SINCE = "{since}";
    /** For a provider's clock that is behind ours. */
    private static final Duration MARGIN = Duration.ofHours(1);

    @Override
    public Map<Long, Sighting> find(List<Doubt> doubts, Inquiry inquiry) {

        Map<Long, Sighting> seen = new HashMap<>();
        if (isOneByOne()) {
            seen.putAll(LookUp.oneByOne(this::findOne).find(doubts, inquiry));
        } else if (namesSeveral()) {
            new Questions<>(account, part.list(), documentsPerQuestion(), this::filterFor)
                    .about(doubts)
                    .forEach(some -> seen.putAll(list(some, inquiry)));
        } else if (ignoresSince
                && part.perCustomer().isPresent()
                && doubts.stream().allMatch(doubt -> doubt.ids().containsKey(RecordComparison.CUSTOMER))) {
            seen.putAll(findPerCustomer(doubts, inquiry));
        } else {
            seen.putAll(list(doubts, inquiry));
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
        return isOneByOne()
                ? 1
                : namesSeveral() ? part.most().orElse(Questions.USUAL_MOST) : LookUp.super.documentsPerQuestion();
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

    /** A short list is read whole. Of a long one, the first pages and the search can find, and each customer's part proves absence. */
    private Map<Long, Sighting> findPerCustomer(List<Doubt> doubts, Inquiry inquiry) {
        Map<String, List<Doubt>> byCustomer = doubts.stream()
                .collect(groupingBy(doubt -> requireNonNull(doubt.ids().get(RecordComparison.CUSTOMER))));
        byCustomer.remove("");
        Map<String, String> filter = filterFor(doubts);
        filter.put(Inquiry.MOST_PAGES, Integer.toString(1 + byCustomer.size() / 4 + doubts.size() / 40));
        Map<Long, Sighting> seen = new HashMap<>(list(part.list(), filter, doubts, inquiry));
        if (seen.values().stream().noneMatch(Sighting::passing)) {
            return seen;
        }
        BiConsumer<Long, Sighting> add = (doubt, more) -> seen.merge(doubt, more, DeclaredLookUp::together);
        part.search().ifPresent(search -> search(search, doubts, inquiry, add));
        seen.replaceAll((doubt, found) -> new Sighting(found.matches(), found.lookAlikes(), null));
        byCustomer.forEach((customer, own) -> {
            Map<String, String> ofCustomer = filterFor(own);
            ofCustomer.put(part.perCustomer().orElseThrow(), customer);
            list(part.list(), ofCustomer, own, inquiry).forEach(add);
        });
        return seen;
    }

    private void search(String search, List<Doubt> doubts, Inquiry inquiry, BiConsumer<Long, Sighting> each) {
        Function<List<Doubt>, Map<String, String>> filter = some -> Map.of("references", referencesOf(some));
        try {
            new Questions<>(account, search, part.most().orElse(Questions.USUAL_MOST), filter)
                    .about(doubts)
                    .forEach(some ->
                            list(search, filter.apply(some), some, inquiry).forEach(each));
        } catch (Inquiry.Unanswered e) {
            if (!e.isUnsupported()) {
                throw e;
            }
        }
    }

    /** What both saw, with the gap of the later one. */
    private static Sighting together(Sighting earlier, Sighting later) {
        BinaryOperator<List<Remote>> union = (one, other) -> List.copyOf(Stream.concat(one.stream(), other.stream())
                .collect(toMap(Remote::id, remote -> remote, (old, newer) -> newer, LinkedHashMap::new))
                .values());
        return new Sighting(
                union.apply(earlier.matches(), later.matches()),
                union.apply(earlier.lookAlikes(), later.lookAlikes()),
                later.gap(),
                later.passing());
    }

    private Sighting findOne(Doubt doubt, Inquiry inquiry) {
        String reference = doubt.document().reference();
        if (part.get().isEmpty()) {
            return requireNonNull(list(List.of(doubt), inquiry).get(doubt.id()));
        }
        return inquiry.get(part.get().get(), reference)
                .map(found ->
                        account.processor().referenceOf(found) == null ? found.with("reference", reference) : found)
                .map(found ->
                        isSame(doubt, requireNonNullElse(account.processor().referenceOf(found), reference), found)
                                ? Sighting.of(found)
                                : new Sighting(List.of(), List.of(found), null))
                .orElse(Sighting.absent());
    }

    private String referencesOf(List<Doubt> doubts) {
        return doubts.stream().map(doubt -> doubt.document().reference()).collect(joining(separator()));
    }

    private Map<String, String> filterFor(List<Doubt> doubts) {
        Map<String, String> filter = new LinkedHashMap<>(part.with());
        filter.values().removeIf(value -> ignoresSince && value.contains(SINCE));
        Instant since =
                Collections.min(doubts.stream().map(Doubt::sentAt).toList()).minus(MARGIN);
        Map<String, String> values = Map.of(
                SINCE,
                Long.toString(since.getEpochSecond()),
                TARGET,
                doubts.get(0).ids().getOrDefault(Link.TARGET + "_invoice", ""),
                OURS,
                doubts.get(0).document().reference(),
                SEVERAL,
                referencesOf(doubts));
        // In one pass, so that a reference which looks like a placeholder stays text.
        filter.replaceAll((name, text) -> PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(), found.group()))));
        return filter;
    }

    private Map<Long, Sighting> list(List<Doubt> doubts, Inquiry inquiry) {
        return list(part.list(), filterFor(doubts), doubts, inquiry);
    }

    private Map<Long, Sighting> list(String list, Map<String, String> filter, List<Doubt> doubts, Inquiry inquiry) {
        NavigableSet<String> ours = doubts.stream()
                .map(doubt -> Identity.plain(doubt.document().reference()))
                .collect(Collectors.toCollection(TreeSet::new));
        // Only a record whose reference is the start of one of ours is worth comparing.
        Function<Remote, @Nullable String> key = found -> {
            String theirs = plainReferenceOf(found);
            String nearest = ours.ceiling(theirs);
            return nearest != null && nearest.startsWith(theirs) ? "near" : "other";
        };
        return new ListingLookUp(list, all -> filter, any -> "near", key, this::compare)
                .find(
                        doubts,
                        inquiry,
                        requireNonNull(account.mapping().operation(list).pages())
                                .declared()
                                .stable());
    }

    private String plainReferenceOf(Remote found) {
        return Identity.plain(requireNonNullElse(account.processor().referenceOf(found), ""));
    }

    /** A provider may have trimmed, shortened or dropped the reference, so nothing that could be ours is passed over. */
    private ListingLookUp.Likeness compare(Doubt doubt, Remote found) {
        Document document = doubt.document();
        String reference = account.processor().referenceOf(found);
        if (reference != null && isSame(doubt, reference, found)) {
            return ListingLookUp.Likeness.SAME;
        }
        String ours = Identity.plain(document.reference());
        String theirs = plainReferenceOf(found);
        boolean mayBeOurs = ours.equals(theirs)
                || (ours.startsWith(theirs)
                        && (found.total() == null || Rules.sameTotal(document, found))
                        && new RecordComparison(account, document, doubt.ids()).isForCustomer(found));
        return mayBeOurs ? ListingLookUp.Likeness.SIMILAR : ListingLookUp.Likeness.OTHER;
    }

    private boolean isSame(Doubt doubt, String reference, Remote found) {
        return reference.equals(doubt.document().reference())
                && new RecordComparison(account, doubt.document(), doubt.ids())
                        .differences(found)
                        .isEmpty();
    }
}
