package org.invoicerelay.monthend;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Money;
import org.invoicerelay.intake.DraftProof;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.profile.Headers;
import org.invoicerelay.profile.Profile;
import org.invoicerelay.profile.ProfileSuggestion;
import org.invoicerelay.profile.draft.Draft;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;

/** An unknown export's columns, as the draft guesses them and a person corrects them. */
public final class Matching {
    /** Roles of a heading beside the columns; one that is not used has none. */
    public static final String OPEN = "?";

    public static final String IGNORED = "-";

    private static final List<String> SETTINGS = List.of("date-format", "decimal-separator", "rates");
    private static final List<String> DEFAULTS = List.of("provider", "currency", "due_days", "tax_included");
    private static final int SAMPLES = 3;
    private static final int FAULTS = 5;

    private final Relay relay;
    private final Path file;
    private final String name;
    private final Draft.Head head;
    private final Profile draft;
    private final List<String> roles;
    private final Profile profile;

    public record Heading(int index, String heading, List<String> samples, String role) {}

    /**
     * @param proof what the file's own totals say of this reading
     * @param faulty the documents with a fault other than a customer's missing details
     */
    public record Outcome(
            DraftProof proof,
            Collection<Money> sums,
            long faulty,
            List<UserMessage> faults,
            Map<String, String> decisions) {}

    /** @param answers by {@code role-INDEX}, setting or column; empty for the draft as it stands */
    public Matching(Relay relay, Path file, String name, Map<String, String> defaults, Map<String, String> answers) {
        this.relay = relay;
        this.file = file;
        this.name = name;
        String sheet = answers.getOrDefault("sheet", "");
        Profile given = sheet.isEmpty() ? Profile.none() : Profile.none().with("sheet", sheet);
        Map<String, Column> columns = relay.catalogue().columns();
        this.head = Draft.headOf(file, given, columns, relay.settings().limits());
        this.draft = relay.profiles()
                .ofText(
                        ProfileSuggestion.of(
                                file,
                                given,
                                relay.profiles(),
                                columns,
                                relay.settings().limits()),
                        "draft")
                .overriddenBy(relay.profiles().ofDefaults(defaults));
        boolean sameSheet = sheet.equals(answers.get("shown-sheet"));
        this.roles = IntStream.range(0, head.header().size())
                .mapToObj(i -> sameSheet ? answers.getOrDefault("role-" + i, draftedRole(i)) : draftedRole(i))
                .toList();
        this.profile = chosen(answers);
    }

    private String draftedRole(int index) {
        String key = Headers.key(head.header().get(index));
        Predicate<String> lists =
                setting -> Headers.keys(Json.texts(draft.yaml().path(setting))).contains(key);
        return draft.columns().entrySet().stream()
                .filter(column -> Headers.keys(column.getValue().headings()).contains(key))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(lists.test("undecided") ? OPEN : lists.test("ignore") ? IGNORED : "");
    }

    private Profile chosen(Map<String, String> answers) {
        ObjectNode yaml = draft.without("columns", "undecided", "ignore", "name", "extends")
                .yaml();
        yaml.putArray("recognise")
                .add(Json.MAPPER.valueToTree(head.header().stream()
                        .filter(heading -> !heading.isEmpty())
                        .toList()));
        ObjectNode columns = yaml.putObject("columns");
        for (String role : new LinkedHashSet<>(roles)) {
            ArrayNode headings = Json.array();
            IntStream.range(0, roles.size())
                    .filter(i ->
                            roles.get(i).equals(role) && !head.header().get(i).isEmpty())
                    .forEach(i -> headings.add(head.header().get(i)));
            Column column = relay.catalogue().columns().get(role);
            if (column == null) {
                if (role.equals(OPEN) || role.equals(IGNORED)) {
                    yaml.set(role.equals(OPEN) ? "undecided" : "ignore", headings);
                }
            } else if (IntStream.range(0, roles.size())
                    .allMatch(i -> roles.get(i).equals(role) == draftedRole(i).equals(role))) {
                // It may say more than a role can, such as a sign or a way of writing rates.
                columns.set(role, draft.yaml().path("columns").path(role));
            } else {
                columns.set(
                        role,
                        headings.size() > 1 && column.type().isNumeric()
                                ? Json.object().set("sum", headings)
                                : headings);
            }
        }
        SETTINGS.stream().filter(answers::containsKey).forEach(setting -> putOrRemove(yaml, setting, answers));
        DEFAULTS.stream()
                .filter(answers::containsKey)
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
        ObjectNode yaml = profile.yaml().deepCopy();
        if (yaml.get("join") instanceof ObjectNode join) {
            join.remove("folder");
        }
        return relay.profiles().ofText(Json.write(yaml), "Your choices");
    }

    public List<Heading> headings() {
        return IntStream.range(0, roles.size())
                .filter(i -> !head.header().get(i).isEmpty())
                .mapToObj(i -> new Heading(
                        i,
                        head.header().get(i),
                        head.rows().stream()
                                .map(row -> Words.shorten(row.cell(i), 30))
                                .filter(cell -> !cell.isEmpty())
                                .distinct()
                                .limit(SAMPLES)
                                .toList(),
                        roles.get(i)))
                .toList();
    }

    public List<String> sheets() {
        return head.sheets();
    }

    /** The answer to one question as it stands; empty if the file is left to say. */
    public String answer(String question) {
        return (DEFAULTS.contains(question) ? profile.yaml().path("defaults") : profile.yaml())
                .path(question)
                .asText();
    }

    /** The name under which these headings are saved already. */
    public String savedAs() {
        return relay.profiles().recognisable().stream()
                .filter(other ->
                        other.yaml().path("recognise").equals(profile.yaml().path("recognise")))
                .map(Profile::name)
                .findFirst()
                .orElse("");
    }

    public Outcome outcome() {
        Map<String, Money> sums = new TreeMap<>();
        List<UserMessage> faults = new ArrayList<>();
        long[] counts = new long[2];
        try (ReadBatch batch = relay.reader().read(file, name, checked())) {
            batch.forEach(submission -> {
                counts[0]++;
                Optional.ofNullable(submission.total())
                        .ifPresent(total -> sums.merge(total.currency(), total, Money::plus));
                if (submission.document() == null
                        && !CustomerGaps.isAllThatIsWrong(submission)
                        && counts[1]++ < FAULTS) {
                    faults.add(submission.message());
                }
            });
            return new Outcome(
                    DraftProof.of(batch, counts[0]),
                    sums.values(),
                    counts[1],
                    faults,
                    batch.description().decisions());
        } catch (Refusal e) {
            return new Outcome(new DraftProof(0, 0, false, e.message().oneLine()), List.of(), 0, List.of(), Map.of());
        }
    }

    public void save(String profileName, String actor) throws IOException {
        UserMessage refusal = outcome().proof().refusal();
        if (!refusal.isEmpty()) {
            throw new Refusal(refusal);
        } else if (roles.contains(OPEN)) {
            throw new Refusal("Say what " + Words.quote(head.header().get(roles.indexOf(OPEN)))
                    + " is, or that it is to be ignored.");
        }
        relay.profiles().save(profileName, profile);
        relay.ledger().acts().record(actor, "saved the profile", profileName);
    }
}
