package server

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/idnvar/idnvar/eppext/epp"
	"github.com/idnvar/idnvar/policy"
)

type metrics struct {
	registry              *prometheus.Registry
	commands, reloads     *prometheus.CounterVec
	automaticReloads      *prometheus.CounterVec
	durations             *prometheus.HistogramVec
	connections, sessions prometheus.Gauge
	inProgress            prometheus.Gauge
	refused               prometheus.Counter
}

func newMetrics() *metrics {
	r := prometheus.NewRegistry()
	r.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m := promauto.With(r)
	all := &metrics{
		registry: r,
		commands: m.NewCounterVec(prometheus.CounterOpts{
			Name: "idnvard_commands_total", Help: "Commands answered, by result code."}, []string{"command", "code"}),
		durations: m.NewHistogramVec(prometheus.HistogramOpts{
			Name: "idnvard_command_duration_seconds", Help: "Time from a whole frame to its response.",
			Buckets: prometheus.ExponentialBuckets(0.0001, 3, 12)}, []string{"command"}),
		reloads: m.NewCounterVec(prometheus.CounterOpts{
			Name: "idnvard_reloads_total", Help: "Reloads of the zones and the certificate."}, []string{"result"}),
		automaticReloads: m.NewCounterVec(prometheus.CounterOpts{
			Name: "idnvard_automatic_reloads_total", Help: "Times that the server looked in a zone's files for the tables in force."}, []string{"result"}),
		connections: m.NewGauge(prometheus.GaugeOpts{Name: "idnvard_connections", Help: "Open connections."}),
		sessions:    m.NewGauge(prometheus.GaugeOpts{Name: "idnvard_sessions", Help: "Connections that have logged in."}),
		inProgress:  m.NewGauge(prometheus.GaugeOpts{Name: "idnvard_commands_in_progress", Help: "Commands not yet answered."}),
		refused: m.NewCounter(prometheus.CounterOpts{
			Name: "idnvard_connections_dropped_total", Help: "Connections closed because there were too many."}),
	}
	for _, result := range []string{"ok", "failed"} { // so that the first shows as an increase
		all.reloads.WithLabelValues(result)
		all.automaticReloads.WithLabelValues(result)
	}
	return all
}

func (m *metrics) observe(command string, code epp.Code, took time.Duration) {
	m.commands.WithLabelValues(command, strconv.Itoa(int(code))).Inc()
	m.durations.WithLabelValues(command).Observe(took.Seconds())
}

// CountReload records the outcome of a reload that the operator asked for.
func (s *Server) CountReload(err error) { count(s.metrics.reloads, err) }

// CountAutomaticReload records the outcome of one that a change of tables called for.
func (s *Server) CountAutomaticReload(err error) { count(s.metrics.automaticReloads, err) }

func count(outcomes *prometheus.CounterVec, err error) {
	result := "ok"
	if err != nil {
		result = "failed"
	}
	outcomes.WithLabelValues(result).Inc()
}

// Monitor returns the handler of /metrics and /healthz. The server is healthy
// while ctx lasts and it could answer a check in every zone.
func (s *Server) Monitor(ctx context.Context) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, r *http.Request) {
		probe, cancel := context.WithTimeout(r.Context(), 2*time.Second)
		defer cancel()
		switch err := s.Registry.Ready(probe); {
		case ctx.Err() != nil:
			http.Error(w, "draining", http.StatusServiceUnavailable)
		case errors.Is(err, policy.ErrReindex):
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		case err != nil: // its text may say where the database is
			s.Log.Warn("health check failed", "error", err)
			http.Error(w, "the database does not answer", http.StatusServiceUnavailable)
		default:
			fmt.Fprintln(w, "ok")
		}
	})
	return mux
}
