#include "sts/library/host/tls.hpp"

#include "common/error.hpp"
#include "common/host/shared_library.hpp"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include <new>

namespace esokit::sts {
namespace {

struct OpenSsl {
    SharedLibrary library{ESOKIT_SSL_SONAME}; // It brings libcrypto with it.
    ESOKIT_IMPORT(library, BIO_free);
    ESOKIT_IMPORT(library, BIO_new);
    ESOKIT_IMPORT(library, BIO_read);
    ESOKIT_IMPORT(library, BIO_s_mem);
    ESOKIT_IMPORT(library, BIO_write);
    ESOKIT_IMPORT(library, ERR_clear_error);
    ESOKIT_IMPORT(library, ERR_peek_error);
    ESOKIT_IMPORT(library, ERR_reason_error_string);
    ESOKIT_IMPORT(library, PEM_read_bio_X509);
    ESOKIT_IMPORT(library, SSL_CTX_ctrl);
    ESOKIT_IMPORT(library, SSL_CTX_free);
    ESOKIT_IMPORT(library, SSL_CTX_get_cert_store);
    ESOKIT_IMPORT(library, SSL_CTX_new);
    ESOKIT_IMPORT(library, SSL_CTX_set_default_verify_paths);
    ESOKIT_IMPORT(library, SSL_connect);
    ESOKIT_IMPORT(library, SSL_ctrl);
    ESOKIT_IMPORT(library, SSL_free);
    ESOKIT_IMPORT(library, SSL_get0_param);
    ESOKIT_IMPORT(library, SSL_get_error);
    ESOKIT_IMPORT(library, SSL_get_verify_result);
    ESOKIT_IMPORT(library, SSL_new);
    ESOKIT_IMPORT(library, SSL_peek_ex);
    ESOKIT_IMPORT(library, SSL_read_ex);
    ESOKIT_IMPORT(library, SSL_set0_rbio);
    ESOKIT_IMPORT(library, SSL_set0_wbio);
    ESOKIT_IMPORT(library, SSL_set_verify);
    ESOKIT_IMPORT(library, SSL_shutdown);
    ESOKIT_IMPORT(library, SSL_write_ex);
    ESOKIT_IMPORT(library, TLS_client_method);
    ESOKIT_IMPORT(library, X509_STORE_add_cert);
    ESOKIT_IMPORT(library, X509_VERIFY_PARAM_set1_host);
    ESOKIT_IMPORT(library, X509_VERIFY_PARAM_set1_ip_asc);
    ESOKIT_IMPORT(library, X509_VERIFY_PARAM_set_hostflags);
    ESOKIT_IMPORT(library, X509_free);
    ESOKIT_IMPORT(library, X509_verify_cert_error_string);
};

const OpenSsl& openssl() {
    static const OpenSsl loaded;
    return loaded;
}

template <class T, class Result = void>
using SslHandle = std::unique_ptr<T, Result (*)(T*)>;

template <class T>
T* allocated(T* object) {
    if (object == nullptr) throw runtime_error("OpenSSL could not start a session");
    return object;
}

// OpenSSL reads SSL_CERT_FILE from the process, but a script's `setenv` changes only its host.
void trust_named_file(Host& host, std::string_view action, SSL_CTX* context) {
    const OpenSsl& api = openssl();
    const std::optional<std::string> path = host.get_variable(action, "SSL_CERT_FILE");
    const std::unique_ptr<File> file = path ? host.open_file(action, *path, OpenMode::Read) : nullptr;
    if (!file) return;
    const String text = file->read_all(max_source_bytes);
    const SslHandle<BIO, int> stream(allocated(api.BIO_new(api.BIO_s_mem())), api.BIO_free);
    api.BIO_write(stream.get(), text.data(), static_cast<int>(text.size()));
    while (X509* certificate = api.PEM_read_bio_X509(stream.get(), nullptr, nullptr, nullptr)) {
        api.X509_STORE_add_cert(api.SSL_CTX_get_cert_store(context), certificate);
        api.X509_free(certificate);
    }
}

SslHandle<SSL> new_client(Host& host, std::string_view action) {
    const OpenSsl& api = openssl();
    const SslHandle<SSL_CTX> context(allocated(api.SSL_CTX_new(api.TLS_client_method())), api.SSL_CTX_free);
    // The system's configuration may ask for more.
    if (api.SSL_CTX_ctrl(context.get(), SSL_CTRL_GET_MIN_PROTO_VERSION, 0, nullptr) < TLS1_2_VERSION)
        api.SSL_CTX_ctrl(context.get(), SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, nullptr);
    api.SSL_CTX_set_default_verify_paths(context.get());
    trust_named_file(host, action, context.get());
    return {allocated(api.SSL_new(context.get())), api.SSL_free};
}

class OpenSslSession final : public TlsSession {
public:
    OpenSslSession(Host& host, std::string_view action, const std::string& peer_name) : ssl_(new_client(host, action)) {
        incoming_ = allocated(api_.BIO_new(api_.BIO_s_mem()));
        api_.SSL_set0_rbio(ssl_.get(), incoming_);
        outgoing_ = allocated(api_.BIO_new(api_.BIO_s_mem()));
        api_.SSL_set0_wbio(ssl_.get(), outgoing_);
        expect_peer(peer_name);
    }

    Progress shake_hands() override { return attempt(api_.SSL_connect); }

    Progress encrypt(std::string_view bytes) override {
        std::size_t count = 0;
        return attempt(api_.SSL_write_ex, bytes.data(), bytes.size(), &count);
    }

    Progress decrypt(std::span<char> buffer, std::size_t& count) override {
        return attempt(api_.SSL_read_ex, buffer.data(), buffer.size(), &count);
    }

    Progress peek() override {
        char byte = 0;
        std::size_t count = 0;
        return attempt(api_.SSL_peek_ex, &byte, std::size_t{1}, &count);
    }

    void say_goodbye() noexcept override {
        if (failure_.empty()) api_.SSL_shutdown(ssl_.get());
        api_.ERR_clear_error();
    }

    const std::string& failure() const override { return failure_; }

    void put_incoming(std::string_view encrypted) override {
        const int size = static_cast<int>(encrypted.size());
        if (api_.BIO_write(incoming_, encrypted.data(), size) != size) throw std::bad_alloc();
    }

    std::size_t take_outgoing(std::span<char> buffer) noexcept override {
        const int count = api_.BIO_read(outgoing_, buffer.data(), static_cast<int>(buffer.size()));
        return count > 0 ? static_cast<std::size_t>(count) : 0;
    }

private:
    void expect_peer(std::string name) {
        api_.SSL_set_verify(ssl_.get(), SSL_VERIFY_PEER, nullptr);
        X509_VERIFY_PARAM* checks = api_.SSL_get0_param(ssl_.get());
        if (api_.X509_VERIFY_PARAM_set1_ip_asc(checks, name.c_str()) == 1) return;

        if (name.size() > 1 && name.back() == '.') name.pop_back(); // Certificates leave out the root's dot.
        api_.X509_VERIFY_PARAM_set_hostflags(checks, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
        if (api_.X509_VERIFY_PARAM_set1_host(checks, name.data(), name.size()) != 1)
            throw runtime_error("OpenSSL could not be told which host name to check");
        api_.SSL_ctrl(ssl_.get(), SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name, name.data());
    }

    template <class Operation, class... Arguments>
    Progress attempt(Operation operation, Arguments... arguments) {
        if (!failure_.empty()) return Progress::Failed; // OpenSSL forbids going on after a fatal error.
        api_.ERR_clear_error();
        switch (api_.SSL_get_error(ssl_.get(), operation(ssl_.get(), arguments...))) {
        case SSL_ERROR_NONE: return Progress::Done;
        case SSL_ERROR_WANT_READ: return Progress::NeedsInput;
        case SSL_ERROR_ZERO_RETURN: return Progress::Closed;
        default: failure_ = describe_failure(); return Progress::Failed;
        }
    }

    std::string describe_failure() const {
        const char* reason = api_.ERR_reason_error_string(api_.ERR_peek_error());
        api_.ERR_clear_error();
        const long verdict = api_.SSL_get_verify_result(ssl_.get());
        if (verdict != X509_V_OK)
            return formatted("its certificate is refused: {}", api_.X509_verify_cert_error_string(verdict));
        return reason != nullptr ? reason : "protocol error";
    }

    const OpenSsl& api_ = openssl();
    SslHandle<SSL> ssl_;
    BIO* incoming_ = nullptr; // Both belong to `ssl_`.
    BIO* outgoing_ = nullptr;
    std::string failure_;
};

} // namespace

std::unique_ptr<TlsSession> make_tls_session(Host& host, std::string_view action, const std::string& peer_name) {
    return std::make_unique<OpenSslSession>(host, action, peer_name);
}

} // namespace esokit::sts
