# frozen_string_literal: true

# Answers the calls of check/orm.py with Active Record.
# Usage: ruby orm.rb URL

require 'active_record'
require 'json'
require 'securerandom'
require_relative 'models'

module Calls
  class << self
    def migrate
      ActiveRecord::Migration.verbose = false
      ActiveRecord::MigrationContext.new("#{__dir__}/migrate", ActiveRecord::SchemaMigration).migrate
      ActiveRecord::Base.connection.tables
    end

    def sign_up(email, password)
      user = User.create!(email:, password:)
      data = [Marshal.dump({ 'token' => SecureRandom.hex, 'user_id' => user.id })].pack('m0')
      session = Session.create!(session_id: SecureRandom.hex, data:)
      { 'password hash': user.password_digest, 'session key': session.session_id, 'session data': data }
    end

    def create(model, fields)
      typed(model.classify.constantize.create!(fields).reload)
    end

    def overwrite(model, where, fields)
      matching(model, where).update_all(cast(model, fields))
    end

    def rows(model, where, order)
      matching(model, where).order(order).map { |record| typed(record) }
    end

    def save_again(model, where)
      record = matching(model, where).take!
      # Active Record writes only what it believes has changed.
      (record.attribute_names - %w[id updated_at]).each { |name| record.send("#{name}_will_change!") }
      record.save!
    end

    def tags(article)
      Article.find(article).tags.pluck(:name)
    end

    private

    def matching(model, where)
      model.classify.constantize.where(cast(model, where))
    end

    def cast(model, fields)
      fields.to_h do |name, value|
        type = model.classify.constantize.type_for_attribute(name)
        [name, value.is_a?(Array) ? type.cast(value.first)..type.cast(value.last) : type.cast(value)]
      end
    end

    def typed(record)
      record.attributes.transform_values do |value|
        case value
        when Time then ['time', value.iso8601(6)]
        when Date then ['date', value.iso8601]
        when BigDecimal then ['decimal', value.to_s('F')]
        else ['plain', value]
        end
      end
    end
  end
end

ActiveRecord::Base.establish_connection(ARGV.fetch(0).sub('sqlite://', 'sqlite3:'))
$stdout.sync = true
$stdin.each_line do |line|
  puts JSON.generate(answer: Calls.public_send(*JSON.parse(line)))
rescue StandardError => e
  puts JSON.generate(error: "#{e.class}: #{e.message}")
end
