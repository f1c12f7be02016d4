package option

// The options that messages name. Each has its name in package query, its flag and
// its parameter.
var (
	Above        = function("Above", "above", "above")
	AllowUnknown = toggle("AllowUnknown", "allow-unknown", "allowUnknown")
	Around       = function("Around", "around", "around")
	As           = function("As", "as", "as")
	Assuming     = function("Assuming", "assume", "assume")
	Below        = function("Below", "below", "below")
	Citing       = toggle("Citing", "citing", "citing")
	Fit          = toggle("Fit", "fit", "fit")
	Format       = function("Format", "format", "format")
	Horn         = toggle("Horn", "horn", "horn")
	Letters      = toggle("Letters", "letters", "letters")
	Limit        = function("Limit", "limit", "limit")
	MaxPremise   = function("MaxPremise", "max-premise", "maxPremise")
	MinSupport   = function("MinSupport", "min-support", "minSupport")
	Replace      = toggle("Replace", "replace", "replace")
	Strict       = toggle("Strict", "strict", "strict")

	// A client cannot set this, so the server names the flag that it was started with.
	Memory = define(spelling{"query.Memory", "--memory", "the server's --memory"})

	Complement = define(spelling{"query.Layout.Complement", "--complement", "`complement=true`"})
	Delimiter  = field("Delimiter", "delimiter")
	Encoding   = field("Encoding", "encoding")
	Header     = field("Header", "header")
	Items      = field("Items", "items")
	Objects    = field("Objects", "objects")
	Sheet      = field("Sheet", "sheet")

	// Scale takes a scale for all columns, or a column and its scale.
	Scale = define(
		spelling{"query.Layout.Scales", "--scale", "`scales`"},
		spelling{`query.Layout.Scales["*"] = %s`, "--scale %s", "`scales={\"*\":\"%s\"}`"},
		spelling{"query.Layout.Scales[%s] = %s", "--scale %s=%s", "`scales={\"%s\":\"%s\"}`"})
)

// The operations that messages recommend.
var (
	ClearArtifacts = define(
		spelling{"query.KB.ClearArtifacts", "`kbase cache clear`", "`DELETE cache`"},
		spelling{"query.KB.ClearArtifacts(%s)", "`kbase cache clear %s`", "`DELETE cache/%s`"})
	ExportBasis = define(
		spelling{"query.KB.ExportBasis", "--basis", "`basis`"},
		spelling{"query.KB.ExportBasis with %s", "--basis %s", "`basis=%s`"})
	ExportDeductions  = define(spelling{"query.KB.ExportDeductions", "--deductions", "`deductions=true`"})
	DeductionsSchema  = define(spelling{"query.DeductionsSchema", "--schema", "`schema=true`"})
	ExportIrreducible = define(spelling{"query.KB.ExportIrreducible", "--irreducible", "`irreducible=true`"})
	Log               = define(spelling{"query.KB.Log", "`kbase log`", "`GET log`"})
	Migrate           = define(spelling{"query.Migrate", "`kbase migrate`", "`kbase migrate` on the server"})
)

// toggle defines an option that takes no value.
func toggle(name, flag, parameter string) Name {
	return define(spelling{prefix + name + "()", "--" + flag, "`" + parameter + "=true`"})
}

// function defines an option that takes one value.
func function(name, flag, parameter string) Name {
	return define(
		spelling{prefix + name, "--" + flag, "`" + parameter + "`"},
		spelling{prefix + name + "(%s)", "--" + flag + " %s", "`" + parameter + "=%s`"})
}

// field defines a field of query.Layout, whose flag and parameter have one name.
func field(name, flag string) Name {
	return define(
		spelling{prefix + "Layout." + name, "--" + flag, "`" + flag + "`"},
		spelling{prefix + "Layout." + name + " = %s", "--" + flag + " %s", "`" + flag + "=%s`"})
}
