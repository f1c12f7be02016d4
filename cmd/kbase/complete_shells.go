package main

// Completion inside quotes, which is how rules are written. Cobra's scripts for bash and
// zsh give up at an open quote, and drop a choice such as "black ice" that does not start
// with what was typed. So they first ask the hidden command below, and go on as usual if it
// prints nothing.

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

const completeLineCommand = "__complete-line"

// quoteAlike is a variable by which the scripts ask for quotes on all names if one needs
// them, since a shell replaces the word by what all choices start with.
const quoteAlike = "KBASE_QUOTE_ALIKE"

// scriptChanges are pairs of a piece of cobra's script and what takes its place.
var scriptChanges = map[string][]string{
	"bash": {"__start_kbase()\n{\n", `__start_kbase()
{
    local choice
    COMPREPLY=()
    while IFS= read -r choice; do
        COMPREPLY+=("$choice")
    done < <(` + quoteAlike + `=1 "${1/#\~/$HOME}" ` + completeLineCommand + ` "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
    # Readline takes an escaped quote at the end for the closing one.
    [[ ${#COMPREPLY[@]} == 1 && $COMPREPLY == *'\"' ]] && COMPREPLY+='"'
    (( ${#COMPREPLY[@]} )) && return

`},
	"zsh": {"\n_kbase()\n{\n", `
_kbase()
{
    local -a choices
    choices=(${(f)"$(` + quoteAlike + `=1 ${~words[1]} ` + completeLineCommand + ` "${words[1,CURRENT-1]} $QIPREFIX$PREFIX" "$PREFIX" 2>/dev/null)"})
    if (( $#choices )); then
        compadd -U -Q -- "${choices[@]}"
        return
    fi

`},
	"fish": {
		"KBASE_ACTIVE_HELP=0 ", "KBASE_ACTIVE_HELP=0 " + quoteAlike + "=1 ",
		"(commandline -opc)\n", "(commandline -opc | string escape)\n",
		"(string escape -- (commandline -ct))", "(string escape -- (commandline -ct | string unescape))",
	},
}

// addCompletion gives root the command that prints the scripts, and the one that they ask.
func (a *app) addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for shell, generate := range map[string]func(w io.Writer, described bool) error{
		"bash": root.GenBashCompletionV2,
		"fish": root.GenFishCompletion,
		"zsh": func(w io.Writer, described bool) error {
			if described {
				return root.GenZshCompletion(w)
			}
			return root.GenZshCompletionNoDesc(w)
		},
	} {
		c, _, _ := root.Find([]string{"completion", shell})
		c.RunE = func(c *cobra.Command, _ []string) error {
			var script strings.Builder
			bare, _ := c.Flags().GetBool("no-descriptions")
			err := generate(&script, !bare)
			strings.NewReplacer(scriptChanges[shell]...).WriteString(a.out, script.String())
			return err
		}
	}
	root.AddCommand(&cobra.Command{
		Use: completeLineCommand + " LINE WORD", Hidden: true, DisableFlagParsing: true, Args: cobra.ExactArgs(2),
		Run: func(c *cobra.Command, args []string) {
			args = a.unshield(args)
			for _, choice := range completeLine(c.Context(), args[0], args[1]) {
				a.say("%s", choice)
			}
		},
	})
}

// completeLine returns what may replace word, which ends a line of a POSIX shell. It
// returns nothing unless quotes are involved.
func completeLine(ctx context.Context, line, word string) (choices []string) {
	before, ends := strings.CutSuffix(line, word)
	args, open := splitPOSIX(line)
	kept, keptOpen := splitPOSIX(before)
	if !ends || len(args) < 2 || len(kept) != len(args) {
		return nil
	}
	// The shell keeps the start of the argument, as in --with=bl, and cobra leaves out a flag.
	typed, start := args[len(args)-1], kept[len(kept)-1]
	var flag string
	if name, _, assigns := strings.Cut(typed, "="); assigns && strings.HasPrefix(name, "--") {
		flag = name + "="
	}
	var out strings.Builder
	newApp(strings.NewReader(""), &out, io.Discard).run(ctx, append([]string{cobra.ShellCompNoDescRequestCmd}, args[1:]...))
	found := strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
	found = found[:len(found)-1] // the last line is for the shell
	hasQuote := func(choice string) bool { return strings.Contains(choice, `"`) }
	if open == 0 && !slices.ContainsFunc(found, hasQuote) {
		return nil
	}
	// The shell would cut the word back to what the choices share, so one of another case must go.
	unquoted := strings.NewReplacer(`"`, "").Replace
	exact := func(choice string) bool { return strings.HasPrefix(unquoted(flag+choice), unquoted(typed)) }
	someExact := slices.ContainsFunc(found, exact)
	for _, choice := range found {
		if rest, fits := strings.CutPrefix(flag+choice, start); fits && (exact(choice) || !someExact) {
			choices = append(choices, quotePOSIX(rest, keptOpen))
		}
	}
	return choices
}

// splitPOSIX returns the arguments that a shell makes of an unfinished line, the last
// perhaps empty, and the quote that is still open, or 0. It expands ~ and exported variables.
func splitPOSIX(line string) (args []string, open rune) {
	var arg strings.Builder
	var start int
	var escaped bool
	for i, r := range line {
		switch {
		case escaped:
			if escaped = false; open == '"' && !strings.ContainsRune("\"\\$`", r) {
				arg.WriteByte('\\')
			}
			arg.WriteRune(r)
		case r == '\\' && open != '\'':
			escaped = true
		case r == open:
			open = 0
		case open == 0 && (r == '\'' || r == '"'):
			open = r
		case open == 0 && r == ' ':
			if typed := line[start:i]; typed != "" {
				args = append(args, expanded(typed, arg.String()))
			}
			arg.Reset()
			start = i + 1
		default:
			arg.WriteRune(r)
		}
	}
	return append(args, arg.String()), open
}

func expanded(typed, arg string) string {
	if strings.HasPrefix(typed, "~/") {
		arg = "$HOME" + arg[1:]
	} else if strings.Contains(typed, "'") {
		return arg
	}
	return os.ExpandEnv(arg)
}

// quotePOSIX writes text so that it can follow an open quote, which the shell then closes.
func quotePOSIX(text string, open rune) string {
	if open == '"' {
		return strings.NewReplacer(`"`, `\"`, `\`, `\\`, `$`, `\$`, "`", "\\`").Replace(text)
	}
	if text = strings.ReplaceAll(text, `'`, `'\''`); open == 0 {
		return "'" + text + "'"
	}
	return text
}
