package org.invoicerelay.console;

import org.invoicerelay.app.ConsoleSettings;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
final class SignInPage {
    private final boolean openId;

    SignInPage(ConsoleSettings settings) {
        this.openId = settings.oidc() != null;
    }

    @GetMapping("/login")
    String show(Model model) {
        model.addAttribute("openId", openId);
        return "login";
    }
}
