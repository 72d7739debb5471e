"""Design questions: how far an input may go, how a result varies, and what other sources say."""
