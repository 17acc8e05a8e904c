package org.invoicerelay.monthend;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Money;
import org.invoicerelay.intake.DraftProof;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.Profiles;
import org.invoicerelay.profile.draft.ColumnQuestion;
import org.invoicerelay.profile.draft.Draft;
import org.invoicerelay.profile.draft.Drafting;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** An unknown export's columns, as the draft guesses them and a person answers or corrects. */
public final class Matching {
    /** Roles of a heading beside the columns; one that is not used has none. */
    public static final String OPEN = "?";

    public static final String IGNORED = "-";
    /** The answer that none of a column's words is to be billed. */
    public static final String NONE = "none";

    private static final List<String> SETTINGS = List.of("date-format", "decimal-separator", "rates");
    private static final List<String> DEFAULTS = List.of("provider", "currency", "due_days", "tax_included");
    private static final int SAMPLES = 3;
    private static final int FAULTS = 5;
    /** What tells one document's message from another's with the same fault. */
    private static final Pattern PLACE = Pattern.compile("\\brow \\d+,? | \\([^()]* was not sent\\)$");

    private final Relay relay;
    private final Path file;
    private final String name;
    private final Profile given;
    private final Drafting drafting;
    private final MatchingForm form;
    private final Draft draft;
    private final Profile drafted;
    private final Profile profile;

    /**
     * @param guards whether it is not read, but can hold an invoice back
     * @param corrected whether a person chose its role
     */
    public record Heading(
            int index, String heading, List<String> samples, String role, boolean guards, boolean corrected) {}

    /**
     * @param proof what the file's own totals say of this reading
     * @param faulty the documents with a fault other than a customer's missing details
     * @param faultCounts the first few distinct faults without their row numbers, and how many documents have each
     */
    public record Outcome(
            DraftProof proof,
            Collection<Money> sums,
            long faulty,
            List<UserMessage> faults,
            Map<String, String> decisions,
            Map<String, Long> faultCounts) {
        public Outcome(
                DraftProof proof,
                Collection<Money> sums,
                long faulty,
                List<UserMessage> faults,
                Map<String, String> decisions) {
            this(proof, sums, faulty, faults, decisions, Map.of());
        }
    }

    /** @param answers the fields of the page's form; empty for the draft as it stands */
    public Matching(Relay relay, Path file, String name, Map<String, String> defaults, Map<String, String> answers) {
        this.relay = relay;
        this.file = file;
        this.name = name;
        ObjectNode settings = Json.object();
        Stream.of("sheet", "decimal-separator").forEach(setting -> putOrRemove(settings, setting, answers));
        this.given = new Profile(settings);
        this.drafting = new Drafting(
                file,
                given,
                relay.profiles(),
                relay.catalogue().columns(),
                relay.settings().limits());
        boolean sameSheet = answers.getOrDefault("sheet", "").equals(answers.get("shown-sheet"));
        this.form = new MatchingForm(
                sameSheet ? answers : Map.of(), drafting.header().size());
        this.draft = drafting.draft(form.answers());
        this.drafted = relay.profiles()
                .ofText(draft.yaml(), "Your choices")
                .overriddenBy(relay.profiles().ofDefaults(defaults));
        this.profile = chosen(answers);
    }

    private Profile chosen(Map<String, String> answers) {
        ObjectNode yaml = drafted.without("name", "extends").yaml();
        yaml.putArray("recognise")
                .add(Json.MAPPER.valueToTree(drafting.header().stream()
                        .filter(heading -> !heading.isEmpty())
                        .toList()));
        SETTINGS.stream().filter(answers::containsKey).forEach(setting -> putOrRemove(yaml, setting, answers));
        DEFAULTS.stream()
                .filter(column -> answers.containsKey(column)
                        && !(column.equals("tax_included")
                                && answers.getOrDefault(column, "").isEmpty()))
                .forEach(column -> putOrRemove(yaml.withObjectProperty("defaults"), column, answers));
        return new Profile(yaml);
    }

    private static void putOrRemove(ObjectNode yaml, String key, Map<String, String> answers) {
        String answer = answers.getOrDefault(key, "").strip();
        if (answer.isEmpty()) {
            yaml.remove(key);
        } else {
            yaml.put(key, answer);
        }
    }

    private Profile checked() {
        return relay.profiles().ofText(Profiles.textOf(profile), "Your choices");
    }

    private String role(String heading) {
        return profile.columns().entrySet().stream()
                .filter(column -> Headers.keys(column.getValue().headings()).contains(Headers.key(heading)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(profile.lists("undecided", heading) ? OPEN : profile.lists("ignore", heading) ? IGNORED : "");
    }

    public List<Heading> headings() {
        List<String> header = drafting.header();
        return IntStream.range(0, header.size())
                .filter(i -> !header.get(i).isEmpty())
                .mapToObj(i -> new Heading(
                        i,
                        header.get(i),
                        drafting.examples(i).stream()
                                .limit(SAMPLES)
                                .map(cell -> Words.shorten(cell, 30))
                                .toList(),
                        role(header.get(i)),
                        Stream.of("bill", "means", "refuse")
                                .anyMatch(setting -> profile.entryFor(setting, header.get(i)) != null),
                        form.isCorrected(i)))
                .toList();
    }

    /** In the order of the file's columns, so that none moves on the page when another is answered. */
    public List<ColumnQuestion> questions() {
        return draft.questions().stream()
                .filter(question -> !form.isCorrected(question.index()))
                .sorted(Comparator.comparingInt(ColumnQuestion::index))
                .toList();
    }

    public List<String> sheets() {
        return Draft.headOf(
                        file,
                        given,
                        relay.catalogue().columns(),
                        relay.settings().limits())
                .sheets();
    }

    /** The answer to one question as it stands; empty if the file is left to say. */
    public String answer(String question) {
        String answer = (DEFAULTS.contains(question) ? profile.yaml().path("defaults") : profile.yaml())
                .path(question)
                .asText();
        // Shown as an answer, what the draft found would stay in force when it finds otherwise.
        return question.equals("tax_included")
                        && answer.equals(drafted.defaults().get(question))
                ? ""
                : answer;
    }

    /** The name under which these headings are saved already. */
    public String savedAs() {
        return relay.profiles().withHeadingsOf(profile).map(Profile::name).orElse("");
    }

    public Outcome outcome() {
        Map<String, Money> sums = new TreeMap<>();
        List<UserMessage> faults = new ArrayList<>();
        Map<String, Long> faultCounts = new LinkedHashMap<>();
        long[] counts = new long[2];
        try (ReadBatch batch = relay.reader().read(file, name, checked())) {
            batch.forEach(submission -> {
                counts[0]++;
                if (submission.document() != null || CustomerGaps.isAllThatIsWrong(submission)) {
                    Optional.ofNullable(submission.total())
                            .ifPresent(total -> sums.merge(total.currency(), total, Money::plus));
                } else {
                    if (counts[1]++ < FAULTS) {
                        faults.add(submission.message());
                    }
                    String fault = PLACE.matcher(submission.message().onPage().replace(name + " row ", "row "))
                            .replaceAll("");
                    if (faultCounts.size() < FAULTS || faultCounts.containsKey(fault)) {
                        faultCounts.merge(fault, 1L, Long::sum);
                    }
                }
            });
            return new Outcome(
                    DraftProof.of(batch, counts[0]),
                    sums.values(),
                    counts[1],
                    faults,
                    batch.description().decisions(),
                    faultCounts);
        } catch (Refusal e) {
            return new Outcome(new DraftProof(0, 0, false, e.message().oneLine()), List.of(), 0, List.of(), Map.of());
        }
    }

    public void save(String profileName, String actor) throws IOException {
        Optional<String> open = Stream.concat(
                        questions().stream()
                                .filter(question -> question.isOpen() && question.holds())
                                .map(ColumnQuestion::heading),
                        drafting.header().stream()
                                .filter(heading -> role(heading).equals(OPEN)))
                .findFirst();
        if (open.isPresent()) {
            throw new Refusal("Say what " + Words.quote(open.get()) + " is, or that it is to be ignored.");
        }
        UserMessage refusal = outcome().proof().refusal();
        if (!refusal.isEmpty()) {
            throw new Refusal(refusal);
        }
        relay.profiles().save(profileName, withoutRehearsal());
        relay.ledger().acts().record(actor, "saved the profile", profileName);
    }

    /** Every source reads with a saved profile, so real files would go to a rehearsal that it names. It keeps the account that it had. */
    private Profile withoutRehearsal() {
        ObjectNode yaml = profile.yaml().deepCopy();
        if (Rehearsal.owns(relay, answer("provider"))) {
            putOrRemove(
                    yaml.withObjectProperty("defaults"),
                    "provider",
                    relay.profiles()
                            .withHeadingsOf(profile)
                            .map(Profile::defaults)
                            .orElse(Map.of()));
        }
        return new Profile(yaml);
    }
}
