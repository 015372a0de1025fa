package serve

import (
	"net/http"
	"strconv"
	"time"

	"github.com/idnvar/idnvar/cmd/idnvar/internal/serve/gate"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

type metrics struct {
	registry          *prometheus.Registry
	requests, reloads *prometheus.CounterVec
	durations         *prometheus.HistogramVec
}

func newMetrics() metrics {
	r := prometheus.NewRegistry()
	m := promauto.With(r)
	all := metrics{
		registry: r,
		requests: m.NewCounterVec(prometheus.CounterOpts{
			Name: "idnvar_requests_total", Help: "Requests answered, by status."}, []string{"path", "status"}),
		durations: m.NewHistogramVec(prometheus.HistogramOpts{
			Name: "idnvar_request_duration_seconds", Help: "Time from a request's header to the end of its answer.",
			Buckets: prometheus.ExponentialBuckets(0.0001, 3, 12)}, []string{"path"}),
		reloads: m.NewCounterVec(prometheus.CounterOpts{
			Name: "idnvar_reloads_total", Help: "Reloads of the zones."}, []string{"result"}),
	}
	all.reloads.WithLabelValues("ok") // so that the first of each shows as an increase
	all.reloads.WithLabelValues("failed")
	return all
}

func (m metrics) observe(path string, status int, took time.Duration) {
	m.requests.WithLabelValues(path, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(path).Observe(took.Seconds())
}

func (m metrics) reloaded(err error) {
	result := "ok"
	if err != nil {
		result = "failed"
	}
	m.reloads.WithLabelValues(result).Inc()
}

func (m metrics) route() gate.Route {
	page := promhttp.HandlerFor(prometheus.Gatherers{m.registry, prometheus.DefaultGatherer}, promhttp.HandlerOpts{})
	return gate.Route{Method: http.MethodGet, Path: "/metrics", Lane: gate.Free, Handle: func(w *gate.Response, r *http.Request, _ []byte) error {
		page.ServeHTTP(w, r)
		return nil
	}}
}
