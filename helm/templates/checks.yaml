{{- /* What the schema cannot say. All faults are reported together. */}}
{{- $faults := include "accession.faults" . | trim }}
{{- if $faults }}
{{- fail (printf "These values cannot work. The chart's profiles/ holds sets that do.\n%s" $faults) }}
{{- end }}
