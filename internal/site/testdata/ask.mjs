// Puts questions to a site's reasoner. It reads [{data, questions}], where data is the text
// of a site's data.js, and writes a list of answers for each.

import { readFileSync } from "node:fs";
import { Base } from "../../web/site/base.js";
import { readRule } from "../../web/site/question.js";

const answers = JSON.parse(readFileSync(0, "utf8")).map(({ data, questions }) => {
  const base = new Base(new Function(`${data} return kbaseData;`)());
  return questions.map((text) => {
    try {
      const goal = readRule(text, base.lookUp);
      const { refuting, verdict, proof, argument } = base.ask(goal);
      const asksConsequences = !goal.premiseAny && !base.data.context && !base.prove({ ...goal, both: false, group: undefined, conclusion: [], conclusionAny: true });
      const consequences = asksConsequences ? base.traits([...goal.premise, ...base.consequences(goal.premise)]) : undefined;
      return { verdict, proof, argument, consequences, examples: refuting.map(({ name }) => name) };
    } catch (error) {
      return { error: `${error.constructor.name}: ${error.message}` };
    }
  });
});
console.log(JSON.stringify(answers));
