id: UNFINISHED
amends: NEW-1
define: { margin: 0.30 + 0.30 }
todo: [Read 1(d) again.]
