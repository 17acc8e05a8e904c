package org.invoicerelay.settings;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.unit.DataSize;

/** One level of the settings, with typed readers whose errors name the key. */
public final class Section {
    private static final Pattern UNSET_VARIABLE = Pattern.compile("\\$\\{([\\w.-]+)}");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

    private final SettingsFile file;
    private final String path;

    Section(SettingsFile file, String path) {
        this.file = file;
        this.path = path;
    }

    public static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    public Section section(String key) {
        return new Section(file, path + "." + key);
    }

    /** The entries of a map of named things, such as accounts. */
    public Map<String, Section> entries() {
        Map<String, Section> entries = new LinkedHashMap<>();
        for (String name : file.children(path)) {
            if (!isName(name)) {
                throw refuse(name, "is not a usable name: use Latin letters, digits, - and _");
            }
            entries.put(name, section(name));
        }
        return entries;
    }

    /** A map of plain values, whose keys may hold dots. */
    public Map<String, String> texts(String key) {
        return file.readAll(path + "." + key);
    }

    public @Nullable String text(String key) {
        Secret value = secret(key);
        return value.isGiven() ? value.reveal() : null;
    }

    public String text(String key, String fallback) {
        return requireNonNullElse(text(key), fallback);
    }

    /** A value whose absence is reported only when it is used, so that {@code check} needs no keys. */
    public Secret secret(String key) {
        String value = file.read(path + "." + key);
        if (value == null) {
            return new Secret(null, false, "relay.yaml: " + path + "." + key + " is required");
        }
        Matcher unset = UNSET_VARIABLE.matcher(value);
        return unset.find()
                ? new Secret(
                        null,
                        true,
                        "relay.yaml: " + path + "." + key + " needs the variable " + unset.group(1)
                                + ", which is not set")
                : new Secret(value, true, "");
    }

    /** Relative to the home folder. */
    public @Nullable Path file(String key) {
        return parsed(
                        key,
                        Optional.<Path>empty(),
                        name -> Optional.of(file.folder().resolve(name)),
                        "a file's name")
                .orElse(null);
    }

    public String required(String key) {
        return secret(key).reveal();
    }

    public int integer(String key, int fallback, int least, int most) {
        int value = parsed(key, fallback, Integer::valueOf, "a whole number");
        if (value < least || value > most) {
            throw refuse(key, "must be between " + least + " and " + most);
        }
        return value;
    }

    public boolean flag(String key, boolean fallback) {
        return parsed(
                key,
                fallback,
                text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true" -> true;
                    case "false" -> false;
                    default -> throw new IllegalArgumentException();
                },
                "true or false");
    }

    public Duration duration(String key, Duration fallback) {
        Duration value = parsed(
                key,
                fallback,
                text -> DurationStyle.detectAndParse(text, ChronoUnit.SECONDS),
                "a time such as 30s, 5m or 90d");
        if (value.isNegative()) {
            throw refuse(key, "must not be negative");
        }
        return value;
    }

    public Duration positiveDuration(String key, Duration fallback) {
        Duration value = duration(key, fallback);
        if (value.toMillis() == 0) {
            throw refuse(key, "must be more than zero");
        }
        return value;
    }

    public long bytes(String key, long fallback) {
        return parsed(key, fallback, text -> DataSize.parse(text).toBytes(), "a size such as 50MB");
    }

    public <T> T parsed(String key, T fallback, Function<String, T> parser, String expected) {
        String text = text(key);
        try {
            return text == null ? fallback : parser.apply(text);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw refuse(key, "is " + Words.quote(String.valueOf(text)) + ", not " + expected);
        }
    }

    /** An address to call. Plain http is for loopback, unless {@code allow-http} beside it says otherwise. */
    public @Nullable URI url(String key) {
        boolean allowHttp = flag("allow-http", false);
        String text = text(key);
        if (text == null) {
            return null;
        }
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw refuse(key, "is not a URL");
        }
        if (url.getHost() == null || !List.of("http", "https").contains(url.getScheme()) || url.getUserInfo() != null) {
            throw refuse(key, "must be an https URL with a host and without a user name");
        }
        boolean loopback = Proxies.isLoopback(url.getHost());
        if (url.getScheme().equals("http") && !loopback && !allowHttp) {
            throw refuse(key, "uses plain http beyond this machine; use https, or set allow-http: true beside it");
        }
        return url;
    }

    String nameOf(String key) {
        return "relay.yaml: " + path + "." + key;
    }

    public Refusal refuse(String key, String problem) {
        return new Refusal(nameOf(key) + " " + problem);
    }
}
