package org.invoicerelay.profile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.cell.BadCell;
import org.invoicerelay.cell.CellReader;
import org.invoicerelay.cell.DateReader;
import org.invoicerelay.cell.Formats;
import org.invoicerelay.document.Column;
import org.invoicerelay.profile.vocabulary.Vocabulary;
import org.invoicerelay.settings.Home;
import org.invoicerelay.support.AtomicFile;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.invoicerelay.support.YamlFiles;
import org.invoicerelay.support.YamlSchema;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;

/** Finds, checks and combines profiles. */
public final class Profiles {
    private static final String FOLDER = "mappings/profiles/";
    private static final Set<String> MAPS =
            Set.of("columns", "defaults", "accounts", "refuse", "customers", "only", "skip", "join", "bill", "means");

    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}_ -]*");

    private final Home home;
    private final Map<String, Column> columns;

    public Profiles(Home home, Map<String, Column> columns) {
        this.home = home;
        this.columns = columns;
    }

    /** The profiles that can be named: the built-in ones and those in the home folder. */
    public SortedSet<String> names() {
        return Stream.concat(
                        home.bundle().list(FOLDER + "*.yaml").stream(), home.bundle().list("profiles/*.yaml").stream())
                .map(file -> file.substring(file.lastIndexOf('/') + 1, file.length() - ".yaml".length()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    public Vocabulary vocabulary() {
        return Vocabulary.of(home.bundle());
    }

    /** The saved profile that recognises the same headings as this one. */
    public Optional<Profile> withHeadingsOf(Profile profile) {
        return recognisable().stream()
                .filter(other ->
                        other.yaml().path("recognise").equals(profile.yaml().path("recognise")))
                .findFirst();
    }

    /** The profiles that know their export by its header. */
    public List<Profile> recognisable() {
        return home.bundle().list(FOLDER + "*.yaml").stream()
                .map(file -> fromBundle(home.bundle().read(file), file, 0))
                .filter(Profile::isForeignExport)
                .toList();
    }

    /** One that was saved for exactly these headings comes first, and then the one that maps most of them. */
    public static Optional<Profile> bestAmong(List<Profile> exports, List<String> headingKeys) {
        return exports.stream()
                .filter(export -> export.recognises(headingKeys))
                .max(Comparator.comparing((Profile export) -> export.knowsAllOf(headingKeys))
                        .thenComparingLong(export -> export.columnsAmong(headingKeys)));
    }

    /** Where it is recognised from now on, in every source. */
    public void save(String name, Profile profile) throws IOException {
        String file = FOLDER + name + ".yaml";
        Optional<Profile> same = withHeadingsOf(profile);
        if (!NAME.matcher(name).matches() || name.length() > 60) {
            throw new Refusal("Give the profile a name of letters, digits, spaces, - and _.");
        } else if (same.isPresent() && !name.equals(same.get().name())) {
            throw new Refusal("These headings are saved as " + same.get().name()
                    + " already. Save under that name to replace it, since two could not be told apart.");
        } else if (Bundle.findPacked(file).isPresent()
                || (same.isEmpty() && names().stream().anyMatch(name::equalsIgnoreCase))) {
            throw new Refusal("There is a profile " + name + " for another export. Choose another name.");
        }
        AtomicFile.write(home.root().resolve(file), textOf(profile));
    }

    /** As a file that stands by itself, with what it inherited. */
    public static String textOf(Profile profile) {
        ObjectNode yaml = profile.without("name", "extends").yaml();
        if (yaml.get("join") instanceof ObjectNode join) {
            join.remove("folder");
        }
        return new Yaml().dump(Json.MAPPER.convertValue(yaml, Object.class));
    }

    /** A profile's name, or the path of its file, which is looked for in the current folder and then in the home. */
    public Profile nameOrFile(@Nullable String given) {
        if (given == null) {
            return Profile.none();
        }
        for (Path file : List.of(Path.of(given), home.root().resolve(given))) {
            if (Files.isRegularFile(file)) {
                return fromFile(file, 0);
            }
        }
        return named(given);
    }

    public Profile named(String name) {
        Path own = home.root().resolve("profiles").resolve(NAME.matcher(name).matches() ? name + ".yaml" : "-");
        return Files.isRegularFile(own) ? fromFile(own, 0) : packed(name, 0);
    }

    /** Defaults given on the command line, as a profile to lay over another. */
    public Profile ofDefaults(Map<String, String> values) {
        ObjectNode yaml = Json.object();
        values.forEach((column, value) -> yaml.withObjectProperty("defaults").put(column, value));
        checkDefaults(new Profile(yaml), Phrase.SET_OPTION.with());
        return new Profile(yaml);
    }

    /** A profile that is not in a file, such as a draft. */
    public Profile ofText(String text, String name) {
        return parse(text, name, home.root(), 0);
    }

    private Profile packed(String name, int depth) {
        String file = FOLDER + name + ".yaml";
        Optional<String> text = NAME.matcher(name).matches() ? home.bundle().find(file) : Optional.empty();
        return fromBundle(
                text.orElseThrow(() -> new Refusal("there is no profile or profile file " + Words.quote(name)
                        + "; the profiles are " + String.join(", ", names()))),
                file,
                depth);
    }

    private Profile fromBundle(String text, String file, int depth) {
        return home.bundle().isOverridden(file)
                ? parse(text, file, home.root(), depth)
                : resolve((ObjectNode) Bundle.readPackedYaml(file), text, file, home.root(), depth);
    }

    private Profile fromFile(Path file, int depth) {
        try {
            return parse(
                    Files.readString(file, UTF_8),
                    file.getFileName().toString(),
                    requireNonNull(file.toAbsolutePath().getParent()),
                    depth);
        } catch (IOException e) {
            throw new Refusal(file + " cannot be read as UTF-8 text: " + Words.cause(e), e);
        }
    }

    private Profile parse(String text, String file, Path folder, int depth) {
        if (!(YamlFiles.parse(text, file) instanceof ObjectNode yaml)) {
            throw new Refusal(file + " is not a profile: it has no settings such as columns or defaults");
        }
        YamlSchema.checkKeys(YamlSchema.PROFILE, text, file);
        return resolve(yaml, text, file, folder, depth);
    }

    /** Checks the values, and adds what the profile inherits. */
    private Profile resolve(ObjectNode yaml, String text, String file, Path folder, int depth) {
        Profile profile = new Profile(yaml);
        checkSettings(profile, file);
        // A heading with nothing but comments under it.
        MAPS.stream().filter(setting -> !yaml.path(setting).isObject()).forEach(yaml::remove);
        profile.columns().keySet().stream()
                .filter(column -> !columns.containsKey(column))
                .forEach(unknown ->
                        column(unknown, UserMessage.of(YamlSchema.placeOf(text, file, "columns", unknown), ": ")));
        checkDefaults(profile, UserMessage.of(file, ", defaults: "));
        yaml.put("name", file.substring(file.lastIndexOf('/') + 1).replaceFirst("\\.ya?ml$", ""));
        if (yaml.get("customers") instanceof ObjectNode customers) {
            customers.put(
                    "file", folder.resolve(customers.path("file").asText()).toString());
        }
        if (yaml.get("join") instanceof ObjectNode join) {
            join.put("folder", folder.toString());
        }
        String base = profile.text("extends");
        if (base == null) {
            return Answers.applied(profile, columns, file);
        } else if (depth > 5) {
            throw new Refusal(file + " extends itself");
        }
        Path beside = folder.resolve(base);
        Profile parent = Files.isRegularFile(beside) ? fromFile(beside, depth + 1) : packed(base, depth + 1);
        for (String list : List.of("harmless", "undecided")) {
            // An empty list is how a profile clears what it would inherit.
            List<String> own = Json.texts(yaml.path(list));
            if (!own.isEmpty()) {
                Stream.concat(Json.texts(parent.yaml().path(list)).stream(), own.stream())
                        .distinct()
                        .forEach(yaml.putArray(list)::add);
            }
        }
        // A profile that extends a built-in one may be older than this setting.
        Profile inherited = Files.isRegularFile(beside) ? parent : parent.without("unsent-coding");
        return Answers.applied(inherited.overriddenBy(profile), columns, file);
    }

    private static void checkSettings(Profile profile, String file) {

        for (Map.Entry<String, JsonNode> setting : profile.yaml().properties()) {

            if (MAPS.contains(setting.getKey())
                    && !setting.getValue().isObject()
                    && !setting.getValue().asText("-").isEmpty()) {
                throw new Refusal(file + ": " + setting.getKey() + " must be a map of names to values");
            }
        }

        profile.columns().forEach((column, source) -> {
            if (source.rates() != null) {
                checkKey(source.rates(), List.of("fraction", "percent", "marked"), file + ", rates of " + column);
            }
        });
        profile.yaml()
                .path("means")
                .forEach(meaning -> checkKey(
                        meaning.asText(),
                        Profile.MEANINGS.keySet().stream().sorted().toList(),
                        file + ", means"));
        checkValue(profile, file, "rates", value -> requireOneOf(value, "fraction", "percent"));
        checkValue(profile, file, "unplaced", value -> requireOneOf(value, "hold", "warn"));
        checkValue(profile, file, "unsent-coding", value -> requireOneOf(value, "hold", "warn"));
        checkValue(profile, file, "blank-tax-code", value -> requireOneOf(value, "hold", "by-rate"));
        checkValue(profile, file, "credit-notes", value -> requireOneOf(value, "true", "false"));
        checkValue(profile, file, "part-paid", value -> requireOneOf(value, "hold", "balance"));
        checkValue(profile, file, "charset", Charset::forName);
        checkValue(profile, file, "date-format", DateReader::formatter);
        checkValue(profile, file, "decimal-separator", value -> requireOneOf(value, ".", ","));
        checkValue(profile, file, "calendar", value -> requireOneOf(value, "buddhist", "gregorian"));
    }

    static void checkKey(String key, List<String> known, String where) {
        if (!known.contains(key)) {
            throw new Refusal(where + ": unknown setting " + Words.quote(key) + Words.suggestion(key, known));
        }
    }

    private static void checkValue(Profile profile, String file, String setting, Consumer<String> check) {
        String value = profile.text(setting);
        try {
            if (value != null) {
                check.accept(value);
            }
        } catch (IllegalArgumentException e) {
            throw new Refusal(
                    file + ": " + setting + " " + Words.quote(String.valueOf(value)) + " cannot be used: "
                            + e.getMessage(),
                    e);
        }
    }

    private static void requireOneOf(String value, String one, String other) {
        if (!value.equals(one) && !value.equals(other)) {
            throw new IllegalArgumentException("it is either \"" + one + "\" or \"" + other + '"');
        }
    }

    private void checkDefaults(Profile profile, UserMessage where) {
        profile.defaults().forEach((name, value) -> {
            Column column = column(name, where);
            if (name.equals("reference")) {
                throw new Refusal(
                        UserMessage.of(where, "reference cannot have a default, as it tells documents apart"));
            }
            try {
                if (!value.isBlank()) {
                    new CellReader(Formats.PLAIN).read(column, value.strip(), sign -> {});
                }
            } catch (BadCell e) {
                throw new Refusal(UserMessage.of(where, name + " " + Words.quote(value) + " ", e.message()), e);
            }
        });
    }

    private Column column(String name, UserMessage where) {
        Column column = columns.get(name);
        if (column == null) {
            throw new Refusal(UserMessage.of(
                    where, "there is no column " + Words.quote(name), Words.suggestion(name, columns.keySet())));
        }
        return column;
    }
}
