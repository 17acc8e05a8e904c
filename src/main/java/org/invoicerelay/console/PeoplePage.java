package org.invoicerelay.console;

import java.security.Principal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.PeopleEditing;
import org.invoicerelay.app.internal.SelfService;
import org.invoicerelay.ledger.People;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
final class PeoplePage {
    private final Relay relay;
    private final People people;

    PeoplePage(Relay relay) {
        this.relay = relay;
        this.people = relay.ledger().people();
    }

    @Needs(Role.ADMIN)
    @GetMapping("/people")
    String show(Model model) {
        model.addAttribute("people", people.all()).addAttribute("roles", Role.values());
        return "people";
    }

    @PostMapping("/people")
    String add(
            @RequestParam String name,
            @RequestParam String role,
            @RequestParam(defaultValue = "") String password,
            Principal admin,
            Model model) {
        try {
            new PeopleEditing(relay, admin.getName())
                    .add(name, role, password.isEmpty() ? null : Passwords.hash(password));
            // The first admin comes from the checklist, and goes on with it.
            return relay.accounts().all().isEmpty() ? "redirect:/" : "redirect:/people";
        } catch (Refusal e) {
            return show(model.addAttribute("problem", e.message())
                    .addAttribute("typedName", name)
                    .addAttribute("typedRole", role));
        }
    }

    @PostMapping("/people/change")
    String change(
            @RequestParam String name,
            @RequestParam String role,
            @RequestParam(defaultValue = "role") String act,
            Principal admin,
            Model model) {
        PeopleEditing editing = new PeopleEditing(relay, admin.getName());
        switch (act) {
            case "remove" -> editing.remove(name);
            case "password" -> {
                String password = Passwords.random();
                editing.setPassword(name, Passwords.hash(password));
                return show(model.addAttribute("secret", password)
                        .addAttribute("secretOf", Texts.of("people.password.shown", name)));
            }
            default -> editing.setRole(name, role);
        }
        return "redirect:/people";
    }

    @GetMapping("/me")
    String me() {
        return "me";
    }

    @Needs(Role.VIEWER)
    @PostMapping("/me/password")
    String changePassword(
            @RequestParam String old,
            @RequestParam String password,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        String hash = own(me).passwordHash();
        try {
            if (hash == null || !Passwords.matches(old, hash)) {
                throw new Refusal(Texts.of("me.password.wrong"));
            }
            new SelfService(relay.ledger(), me.name()).setPassword(Passwords.hash(password));
            return "redirect:/";
        } catch (Refusal e) {
            model.addAttribute("problem", e.message());
            return "me";
        }
    }

    @Needs(Role.VIEWER)
    @PostMapping("/me/token")
    String newToken(@RequestAttribute(Access.ME) Access.Me me, Model model) {
        String token = Passwords.random();
        new SelfService(relay.ledger(), own(me).name()).setToken(token);
        model.addAttribute("secret", token).addAttribute("secretOf", Texts.of("me.token.shown"));
        return "me";
    }

    private People.Person own(Access.Me me) {
        return people.find(me.name())
                .filter(person -> me.named())
                .orElseThrow(() -> new Refusal(Texts.of("me.shared.refused")));
    }
}
