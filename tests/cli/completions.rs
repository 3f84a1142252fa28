use crate::util::Scratch;

#[test]
fn each_shell_gets_a_script_that_knows_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Scratch::new().run(&["completions", shell]).text();
        assert!(script.contains("completions"), "{shell}");
    }
}
