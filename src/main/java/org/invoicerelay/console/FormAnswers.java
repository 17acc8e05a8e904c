package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.invoicerelay.support.Digests;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.ContentCachingResponseWrapper;
import org.springframework.web.util.WebUtils;

/**
 * Makes every form safe against a double click, a reload and the Back button. A form that has been carried out leads where it
 * led the first time. A page that answers a form is kept in the session and fetched by a GET, so no browser has a post to repeat.
 * A script's request has no form id, and is answered as it comes.
 */
@Controller
final class FormAnswers extends OncePerRequestFilter {
    private static final String PATH = "/answers/";
    private static final int MOST_FORMS = 200;
    private static final int MOST_PAGES = 20;

    /** One session's latest forms and pages. */
    private static final class Kept {
        final Map<String, Outcome> forms = new LinkedHashMap<>();
        final Map<String, SoftReference<Page>> pages = new LinkedHashMap<>();
    }

    private static final class Outcome {
        /** Null until the form has been carried out. */
        @Nullable
        String next;
    }

    private record Page(int status, String html) {}

    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        // Asking for a parameter reads the body, which must not happen to a call of the API. Those have no CSRF token.
        return !request.getMethod().equals("POST")
                || request.getAttribute(CsrfToken.class.getName()) == null
                || request.getParameter(FormIds.FIELD) == null;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        Kept kept = keptIn(request.getSession());
        Outcome outcome = remember(kept.forms, keyOf(request), new Outcome(), MOST_FORMS);
        synchronized (outcome) {
            if (outcome.next != null) {
                response.sendRedirect(outcome.next);
                return;
            }
            ContentCachingResponseWrapper answer = new ContentCachingResponseWrapper(response);
            chain.doFilter(request, answer);
            outcome.next = answer.getHeader(HttpHeaders.LOCATION);
            if (!response.isCommitted()) {
                String id = UUID.randomUUID().toString();
                remember(
                        kept.pages,
                        id,
                        new SoftReference<>(
                                new Page(answer.getStatus(), new String(answer.getContentAsByteArray(), UTF_8))),
                        MOST_PAGES);
                response.sendRedirect(request.getContextPath() + PATH + id);
            }
        }
    }

    @GetMapping(PATH + "{id}")
    ResponseEntity<String> page(@PathVariable String id, HttpSession session) {
        Kept kept = keptIn(session);
        synchronized (kept.pages) {
            return Optional.ofNullable(kept.pages.get(id))
                    .map(SoftReference::get)
                    .map(page -> ResponseEntity.status(page.status)
                            .contentType(new MediaType(MediaType.TEXT_HTML, UTF_8))
                            .body(page.html))
                    .orElseThrow(() -> new Refusal(Texts.of("error.pageGone")));
        }
    }

    /** The same form with other entries, as after Back, is another request. */
    private static String keyOf(HttpServletRequest request) throws IOException, ServletException {
        Map<String, String[]> fields = new TreeMap<>(request.getParameterMap());
        fields.remove("_csrf");
        List<Object> entries = new ArrayList<>(List.of(request.getRequestURI(), fields));
        if (requireNonNullElse(request.getContentType(), "").startsWith(MediaType.MULTIPART_FORM_DATA_VALUE)) {
            for (Part part : request.getParts()) {
                entries.add(part.getSubmittedFileName() + Digests.of(part.getInputStream()));
            }
        }
        return Digests.of(Json.write(entries));
    }

    private static Kept keptIn(HttpSession session) {
        synchronized (WebUtils.getSessionMutex(session)) {
            if (session.getAttribute(Kept.class.getName()) instanceof Kept known) {
                return known;
            }
            Kept kept = new Kept();
            session.setAttribute(Kept.class.getName(), kept);
            return kept;
        }
    }

    /** Gives the value that the key has from now on. The oldest entry makes room. */
    private static <T> T remember(Map<String, T> latest, String key, T value, int most) {
        synchronized (latest) {
            T known = latest.computeIfAbsent(key, any -> value);
            if (latest.size() > most) {
                latest.remove(latest.keySet().iterator().next());
            }
            return known;
        }
    }
}
