package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.delivery.Consent;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.setup.AccountEditing;
import org.invoicerelay.setup.AccountForm;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The form of one account, and the way through its provider's consent page. */
@Controller
@RequestMapping("/setup")
@Needs(Role.ADMIN)
final class AccountPage {

    private static final String CONSENT = "consent";
    private static final String COMPANIES = "companies of ";
    private static final String LAST_TEST = "last test of ";

    private final Relay relay;
    private final ConsentReturn consentReturn;
    private final AccountEditing editing;

    /** What a session keeps while its admin is on the consent page. */
    private record Waiting(String account, Consent consent) {}

    AccountPage(Relay relay, Engine engine, ConsentReturn consentReturn) {
        this.consentReturn = consentReturn;
        this.relay = relay;
        this.editing = new AccountEditing(relay, engine);
    }

    @GetMapping("/new/{type}")
    String blank(@PathVariable String type, Model model) {
        return page(type, new AccountForm(relay.catalogue().named(type), Map.of(), Map.of()), true, model);
    }

    @PostMapping("/new/{type}")
    String add(
            @PathVariable String type,
            @RequestParam String name,
            @RequestParam MultiValueMap<String, String> posted,
            Principal admin,
            Model model) {
        Mapping mapping = relay.catalogue().named(type);
        String account = name.strip().toLowerCase(Locale.ROOT);
        AccountForm form = new AccountForm(mapping, Map.of(), Map.of());
        try {
            editing.add(account, form.read(posted), admin);
            return "redirect:/setup/accounts/" + account;
        } catch (Refusal e) {
            return page(name, form.asTyped(posted), true, refused(e, posted, model));
        }
    }

    @GetMapping("/accounts/{name}")
    String show(@PathVariable String name, HttpSession session, Model model) {
        // Before the settings, so that a change during the test makes the form stale.
        model.addAttribute("revision", relay.ledger().setup().revisionOf(name));
        Map<String, String> settings = settingsOf(name);
        AccountEditing.TestResult result = editing.test(name, settings);
        session.setAttribute(LAST_TEST + name, result);
        return page(
                name,
                formOf(name, settings, session),
                false,
                model.addAttribute("finding", result).addAttribute("lack", SettingLabels.atStartOf(result.problem())));
    }

    /** With the choices that this admin was last shown. */
    private AccountForm formOf(String name, Map<String, String> settings, HttpSession session) {
        Map<String, List<Remote>> choices = new HashMap<>();
        if (session.getAttribute(LAST_TEST + name) instanceof AccountEditing.TestResult last) {
            choices.putAll(last.choices());
        }
        if (session.getAttribute(COMPANIES + name) instanceof Consent.Company[] companies) {
            choices.put(
                    mappingOf(settings).auth().companySetting(),
                    Stream.of(companies)
                            .map(one -> Remote.withId(one.id()).with("name", one.name()))
                            .toList());
        }
        return new AccountForm(mappingOf(settings), settings, choices);
    }

    @PostMapping("/accounts/{name}")
    String change(
            @PathVariable String name,
            @RequestParam MultiValueMap<String, String> posted,
            Principal admin,
            HttpSession session,
            HttpServletResponse response,
            Model model,
            RedirectAttributes nextPage) {
        Map<String, String> old = settingsOf(name);
        try {
            relay.ledger().setup().requireUnchanged(name, posted.getFirst("revision"));
        } catch (Refusal stale) {
            response.setStatus(HttpStatus.UNPROCESSABLE_CONTENT.value());
            return show(name, session, model.addAttribute("problem", stale.message()));
        }
        try {
            editing.change(name, old, new AccountForm(mappingOf(old), old, Map.of()).read(posted), admin);
            nextPage.addFlashAttribute("saved", true);
            return "redirect:/setup/accounts/" + name;
        } catch (Refusal e) {
            if (session.getAttribute(LAST_TEST + name) instanceof AccountEditing.TestResult last
                    && last.mustConnect()) {
                model.addAttribute("finding", last);
            }
            model.addAttribute("revision", posted.getFirst("revision"));
            return page(name, formOf(name, old, session).asTyped(posted), false, refused(e, posted, model));
        }
    }

    private Model refused(Refusal refusal, MultiValueMap<String, String> posted, Model model) {
        return model.addAttribute("problem", SettingLabels.atStartOf(refusal.message()))
                .addAttribute(
                        "keysToRetype",
                        AccountForm.KEYS.stream()
                                .filter(key -> StringUtils.hasText(posted.getFirst(key)))
                                .toList());
    }

    @GetMapping("/accounts/{name}/remove")
    String askToRemove(@PathVariable String name, Model model) {
        settingsOf(name);
        String page = "/setup/accounts/" + name;
        model.addAttribute(
                "removal",
                new Removal(
                        Texts.of("account.remove.question", name),
                        Texts.of("account.remove.what"),
                        Texts.of("account.remove.confirm"),
                        page + "/remove",
                        Map.of("revision", relay.ledger().setup().revisionOf(name)),
                        page));
        return "remove";
    }

    @PostMapping("/accounts/{name}/remove")
    String remove(
            @PathVariable String name, @RequestParam(required = false) @Nullable String revision, Principal admin) {
        settingsOf(name);
        relay.ledger().setup().requireUnchanged(name, revision);
        editing.remove(name, admin);
        return "redirect:/setup";
    }

    /** A link rather than a form, since the content policy lets no form lead to another site. */
    @GetMapping("/accounts/{name}/connect")
    void connect(@PathVariable String name, HttpSession session, HttpServletResponse response) throws IOException {
        Account account = relay.setup().accountOf(name, settingsOf(name));
        Consent consent = AccountEditing.withPlainErrors(
                name,
                () -> new Consent(
                        account,
                        account.options().getOrDefault("redirect-url", ConsentReturn.address()),
                        relay.ledger(),
                        relay.clock()));
        consentReturn.expect(consent);
        session.setAttribute(CONSENT, new Waiting(name, consent));
        response.sendRedirect(consent.page());
    }

    @GetMapping("/connected")
    String connected(HttpServletRequest request, HttpSession session, Principal admin, Model model) {
        if (!(session.getAttribute(CONSENT) instanceof Waiting waiting)) {
            throw new Refusal(
                    "No connection was being made. Open the account under Set-up, and connect it from there.");
        }
        try {
            complete(waiting, request, session, admin);
            return "redirect:/setup/accounts/" + waiting.account;
        } catch (Refusal e) {
            return show(waiting.account, session, model.addAttribute("problem", SettingLabels.atStartOf(e.message())));
        }
    }

    private void complete(Waiting waiting, HttpServletRequest request, HttpSession session, Principal admin) {
        List<Consent.Company> companies = waiting.consent.complete("?" + request.getQueryString(), admin.getName());
        session.removeAttribute(CONSENT);
        session.setAttribute(COMPANIES + waiting.account, companies.toArray(Consent.Company[]::new));
        Map<String, String> old = settingsOf(waiting.account);
        String setting = mappingOf(old).auth().companySetting();
        if (companies.size() == 1 && !old.containsKey(setting)) {
            Map<String, String> next = new HashMap<>(old);
            next.put(setting, companies.get(0).id());
            editing.change(waiting.account, old, next, admin);
        }
    }

    private String page(String name, AccountForm form, boolean isNew, Model model) {
        model.addAttribute("name", name)
                .addAttribute("form", form)
                .addAttribute("isNew", isNew)
                .addAttribute(
                        "redirect",
                        form.fields().stream()
                                .filter(field -> field.key().equals("redirect-url")
                                        && !field.value().isEmpty())
                                .map(AccountForm.Input::value)
                                .findFirst()
                                .orElse(ConsentReturn.address()))
                .addAttribute(
                        "removable",
                        !isNew && relay.ledger().statistics().ofAccount(name).documents() == 0);
        return "account";
    }

    private Map<String, String> settingsOf(String name) {
        return editing.settingsOf(name).orElseThrow(Pages::notFound);
    }

    private Mapping mappingOf(Map<String, String> settings) {
        return relay.catalogue().named(settings.getOrDefault("type", ""));
    }
}
