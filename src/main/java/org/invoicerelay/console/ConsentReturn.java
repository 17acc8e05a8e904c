package org.invoicerelay.console;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.invoicerelay.delivery.Consent;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;
import org.springframework.web.util.HtmlUtils;

/** The address to which a vendor's consent page sends the browser, and the way from there back into the admin's session. */
final class ConsentReturn {
    private static final String CALLBACK = "/setup/callback";
    private static final Pattern LOOPBACK = Pattern.compile("(?<=^http://)(127\\.0\\.0\\.1|\\[::1])(?=[:/])");

    /** By the callback at which an admin is signed in, the consent that will come back at localhost instead. */
    private final Map<String, Consent> expected = new ConcurrentHashMap<>();

    /** Vendors refuse an IP address, so localhost stands in for it. */
    static String address() {
        return LOOPBACK.matcher(asRequested()).replaceFirst("localhost");
    }

    private static String asRequested() {
        return ServletUriComponentsBuilder.fromCurrentContextPath()
                .path(CALLBACK)
                .toUriString();
    }

    /** The session's cookie belongs to the address that the admin has used, so the answer must be passed on to it. */
    void expect(Consent consent) {
        if (!address().equals(asRequested())) {
            expected.put(asRequested(), consent);
        }
    }

    /** A browser that comes from another site withholds the session's cookie. So a page of ours, which does nothing else, sends it on. */
    Filter filter() {
        return (given, response, chain) -> {
            HttpServletRequest request = (HttpServletRequest) given;
            if (!request.getServletPath().equals(CALLBACK)) {
                chain.doFilter(request, response);
                return;
            }
            String query = "?" + requireNonNullElse(request.getQueryString(), "");
            String next = HtmlUtils.htmlEscape(expected.entrySet().stream()
                            .filter(one -> request.getServerName().equals("localhost")
                                    && one.getValue().isAnsweredBy(query))
                            .map(Map.Entry::getKey)
                            .findFirst()
                            .orElse("connected")
                    + query);
            response.setContentType("text/html;charset=UTF-8");
            response.getWriter()
                    .write(
                            "<!doctype html><html lang=\"en\"><title>Connecting</title><meta http-equiv=\"refresh\" content=\"0;url="
                                    + next + "\"><a href=\"" + next + "\">Go on</a></html>");
        };
    }
}
