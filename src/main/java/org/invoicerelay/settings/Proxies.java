package org.invoicerelay.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;

/** Finds the proxy that the JVM's properties, or else the environment, name for an address. Loopback never has one. */
public record Proxies(Properties properties, Map<String, String> environment) {
    /** @param password empty for none */
    public record Proxy(String host, int port, String user, Secret password) {
        /** @param origin the setting or variable that holds it; the text itself may hold a password, and is never quoted */
        static Proxy parse(String text, String origin) {
            Matcher parts = FORM.matcher(text);
            if (!parts.matches()) {
                throw new Refusal(origin + " must be a proxy such as http://user:password@proxy.example:3128");
            }
            return new Proxy(
                    parts.group(3),
                    parts.group(4) == null ? 80 : Integer.parseInt(parts.group(4)),
                    decoded(parts.group(1)),
                    Secret.of(decoded(parts.group(2))));
        }

        private static String decoded(@Nullable String part) {
            return part == null
                    ? ""
                    : URLDecoder.decode(part.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
        }
    }

    private static final String IPV4 = "\\d{1,3}(\\.\\d{1,3}){3}";
    private static final Pattern FORM = Pattern.compile(
            "(?:http://|(?!.*://))(?:([^:]*)(?::(.*))?@)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?");

    static Proxies ofThisProcess() {
        return new Proxies(System.getProperties(), System.getenv());
    }

    public static boolean isLoopback(String host) {
        return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?::1]?");
    }

    public Optional<Proxy> of(String scheme, String host) {
        String named = properties.getProperty(scheme + ".proxyHost", "");
        if (isLoopback(host)) {
            return Optional.empty();
        } else if (!named.isEmpty()) {
            return Stream.of(properties.getProperty("http.nonProxyHosts", "").split("\\|", -1))
                            .anyMatch(pattern -> host.matches(
                                    "(?i)" + Pattern.quote(pattern.strip()).replace("*", "\\E.*\\Q")))
                    ? Optional.empty()
                    : Optional.of(new Proxy(
                            named,
                            Integer.parseInt(properties.getProperty(
                                    scheme + ".proxyPort", scheme.equals("https") ? "443" : "80")),
                            properties.getProperty(scheme + ".proxyUser", ""),
                            Secret.of(properties.getProperty(scheme + ".proxyPassword", ""))));
        }
        boolean exempt = variable("no_proxy").stream()
                .flatMap(list -> Stream.of(list.getValue().split("[,\\s]+", -1)))
                .anyMatch(entry -> covers(entry, host));
        return exempt
                ? Optional.empty()
                : variable(scheme + "_proxy")
                        .or(() -> variable("all_proxy"))
                        .map(found -> Proxy.parse(found.getValue(), "the variable " + found.getKey()));
    }

    private Optional<Map.Entry<String, String>> variable(String name) {
        return Stream.of(name, name.toUpperCase(Locale.ROOT))
                .map(spelling -> Map.entry(
                        spelling, environment.getOrDefault(spelling, "").strip()))
                .filter(found -> !found.getValue().isEmpty())
                .findFirst();
    }

    private static boolean covers(String entry, String host) {
        if (entry.matches(IPV4 + "/\\d{1,2}") && host.matches(IPV4)) {
            int freeBits = 32 - Integer.parseInt(entry.replaceFirst(".*/", ""));
            return numberOf(entry.replaceFirst("/.*", "")) >> freeBits == numberOf(host) >> freeBits;
        }
        String domain =
                entry.replaceFirst("^\\*?\\.", "").replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
        return entry.equals("*") || ("." + host.toLowerCase(Locale.ROOT)).endsWith("." + domain);
    }

    private static long numberOf(String address) {
        return Stream.of(address.split("\\.", -1))
                .mapToLong(Long::parseLong)
                .reduce(0, (high, low) -> high * 256 + low);
    }
}
